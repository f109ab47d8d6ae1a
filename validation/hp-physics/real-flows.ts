// Random flows that have no closed form, with the corners that real designs have: those of solids and porous blocks, and
// the ends of heated or reacting walls.
import { product, sum } from '../hp-bars/expressions';
import type { Flow } from '../hp-bars/flow';
import { blocksOf, type Point, type Region, sidesOf, tensorMap, withOutline } from '../hp-bars/region';
import type { Draws } from '../random-flows';
import { drawFeatures, type Feature, FEATURES, type Features } from './features';
import { componentsOf, drawLaws } from './laws';
import { drawnZones } from './layout';
import { drawGravity, type Forcing, type Material, physicsOf, regionOf } from './physics';
import type { Offer, Physical } from './quantities';
import { drawScales } from './scales';

type Condition = Flow['boundaries'][string];

/** The fraction of the layers of cells that a corner needs if it is not known to be singular. */
const MILD = 0.3;
const without = (...absent: Feature[]) =>
  FEATURES.filter((feature) => feature !== '3D' && !absent.includes(feature));

function drawMaterial(draws: Draws, features: Features): Material {
  const scales = drawScales(draws, features, draws.logBetween(2, 50), draws.logBetween(2, 50));
  return { features, scales, laws: drawLaws(draws, features, scales, true) };
}

/** `places` has the block of each zone. `ends` are the points where a wall's temperature or scalar stops being given. */
function regionFor(
  { features, scales }: Material,
  lines: readonly Point[],
  places: Record<'solid' | 'porous' | 'patch', Point>,
  ends: readonly Point[],
  nameAt: (s: number, t: number) => string,
): Region {
  const [xs, ys] = lines.map((own) => own.map((line) => scales.length * line));
  const blocks = blocksOf(xs.length - 1, ys.length - 1);
  const zones = {
    ...(features.has('lowMach') && Object.fromEntries(blocks.map((block) => [block.join(), 'rest']))),
    ...(features.has('region') && { [places.patch.join()]: 'patch' }),
    ...(features.has('porous') && { [places.porous.join()]: 'porous' }),
    ...(features.has('solid') && { [places.solid.join()]: 'solid' }),
  };
  const isSingular = ([s, t]: Point) =>
    ends.some((end) => end[0] === s && end[1] === t) ||
    (features.has('solid') &&
      t > 0 &&
      [s, t].every((line, axis) => [0, 1].includes(line - places.solid[axis])));
  const corners = blocksOf(xs.length, ys.length).map((at) => [...at, isSingular(at) ? 1 : MILD]);
  const region = withOutline({
    blocks,
    zones,
    corners,
    place: tensorMap(xs, ys),
    sides: sidesOf(blocks, nameAt),
  });
  const regions = drawnZones(region);
  return region.domain?.shape === 'outline' && regions.length > 0
    ? { ...region, domain: { ...region.domain, regions } }
    : region;
}

/** A wall that heats the fluid, in the way that the features ask for. */
function heater(draws: Draws, { features, scales }: Material) {
  const { conductivity, length, temperature, warming } = scales;
  const coefficient = (draws.logBetween(1, 100) * conductivity) / length;
  if (features.has('convection')) return { convection: { coefficient, ambient: temperature + warming } };
  return features.has('heatFlux')
    ? { heatFlux: (conductivity * warming) / length }
    : { temperature: temperature + warming };
}

function flowOf(
  draws: Draws,
  material: Material,
  region: Region,
  rayleigh: number,
  boundaries: Flow['boundaries'],
): Physical {
  const { features, scales } = material;
  const source = sum((draws.between(1, 5) * scales.conductivity * scales.warming) / scales.length ** 2);
  const push = [1, 0.5, 0.5]
    .slice(0, componentsOf(features))
    .map((part, k) =>
      product(k > 0 && features.has('axisymmetric') ? 0 : (part * scales.stress) / scales.length),
    );
  const forcing: Partial<Record<string, Forcing>> = { solid: { source }, patch: { source, force: push } };
  const zones = [...new Set(Object.values(region.zones ?? {}))].flatMap((zone) => zone ?? []);
  return {
    ...material,
    hasHeat: true,
    region,
    boundaries,
    physics: physicsOf(material, true, drawGravity(draws, material, rayleigh), {}),
    regions: Object.fromEntries(zones.map((zone) => [zone, regionOf(material, zone, forcing[zone] ?? {})])),
  };
}

const fuelled = ({ features }: Material, fuel: number) => features.has('scalars') && { scalars: { fuel } };
const floorOf = ({ features }: Material): Condition => ({
  type: features.has('axisymmetric') ? 'slip' : 'wall',
});

/** A channel or a pipe, with a heated block on its floor or axis, and a roof that heats and reacts from some way in. */
function channel(draws: Draws, count: number): { flow: Physical; offer: Offer } {
  const features = drawFeatures(
    draws,
    [draws.oneOf(['solid', 'solid', 'porous'])],
    count,
    without('lowMach'),
  );
  const material = drawMaterial(draws, features);
  const { speed, length, temperature, concentration } = material.scales;
  // With backflow the outlet cuts through the block's wake.
  const isCut = features.has('backflow');
  const lines = [
    [0, 0.7, 1.3, 2, isCut ? 2.25 : 3],
    [0, draws.between(0.3, 0.55), 1],
  ];
  const places = {
    solid: [isCut ? 2 : 1, 0],
    porous: isCut ? [1, 1] : [2, draws.oneOf([0, 1])],
    patch: [0, 1],
  };
  const region = regionFor(material, lines, places, [[1, 2]], (s, t) =>
    s === 0 ? 'in' : s === 4 ? 'out' : t === 0 ? 'floor' : s < 1 ? 'entry' : 'roof',
  );
  const turning = features.has('swirl') && {
    velocity: [0, 0, `${speed}*sin(pi*(x/${length} - 0.7)/${lines[0][4] - 0.7})^2`],
  };
  const flow = flowOf(draws, material, region, draws.logBetween(30, 1000), {
    in: {
      type: 'inlet',
      profile: 'developed',
      meanVelocity: speed,
      temperature,
      ...fuelled(material, concentration),
    },
    out: { type: 'outlet', ...(isCut && { temperature, ...fuelled(material, 0) }) },
    floor: floorOf(material),
    entry: { type: 'wall' },
    roof: { type: 'wall', ...heater(draws, material), ...turning, ...fuelled(material, 0) },
  });
  const solid = features.has('solid') ? ['solid', 'solid'] : [];
  const [walls, crossed] = [['roof', ...solid], ['out']];
  return { flow, offer: { loaded: ['in', ...walls], walls, heated: walls, crossed, isSmooth: false } };
}

/** A box or a closed cylinder with a hot and a cold end, and a stirring lid. Its solid stands on the floor, or floats and may be round. */
function enclosure(draws: Draws, count: number): { flow: Physical; offer: Offer } {
  const given = draws.oneOf<Feature[]>([
    ['buoyancy'],
    ['buoyancy', 'solid'],
    ['buoyancy', 'lowMach'],
    ['solid'],
  ]);
  const features = drawFeatures(draws, given, count, without('outlet', 'backflow'));
  const material = drawMaterial(draws, features);
  const { speed, length, temperature, concentration } = material.scales;
  const [width, row] = [draws.between(1, 1.5), draws.oneOf([0, 1, 1])];
  const lines = [
    [0, 0.35 * width, 0.65 * width, width],
    [0, 0.35, 0.65, 1],
  ];
  const square = regionFor(material, lines, { solid: [1, row], porous: [2, 2], patch: [0, 0] }, [], (s, t) =>
    s === 0 ? 'hot' : s === 3 ? 'cold' : t === 0 ? 'floor' : 'lid',
  );
  const { domain } = square;
  const circle = { centre: [(length * width) / 2, length / 2], radius: 0.12 * length };
  const isRound = features.has('solid') && row === 1 && draws.between(0, 1) < 0.5;
  const region: Region =
    isRound && domain?.shape === 'outline'
      ? {
          ...square,
          order: undefined,
          domain: {
            ...domain,
            regions: domain.regions?.map((own) => (own.name === 'solid' ? { name: 'solid', circle } : own)),
          },
        }
      : square;
  const sliding = `${speed}*sin(pi*x/${length * width})^2`;
  const flow = flowOf(draws, material, region, draws.logBetween(300, 3e4), {
    hot: { type: 'wall', ...heater(draws, material), ...fuelled(material, concentration) },
    cold: { type: 'wall', temperature },
    floor: floorOf(material),
    lid: { type: 'wall', velocity: [sliding, 0, ...(features.has('swirl') ? [sliding] : [])] },
  });
  const solid = features.has('solid') ? ['solid', 'solid'] : [];
  const loaded = ['hot', 'lid', ...solid];
  return {
    flow,
    offer: {
      loaded,
      walls: isRound ? ['hot', 'lid'] : loaded,
      heated: ['hot', 'cold', ...solid],
      crossed: [],
      isSmooth: false,
    },
  };
}

export const REAL_FLOWS = { channel, enclosure };
