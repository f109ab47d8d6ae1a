// Random quantities of every kind, each scaled to about 1.
import type { Flow } from '../hp-bars/flow';
import { FORMULAS, type Quantity } from '../hp-bars/quantities';
import { between, type Point } from '../hp-bars/region';
import type { Draws } from '../random-flows';
import type { Material } from './physics';
import { blocksIn, fluidIn, type Place, sidesIn } from './places';
import { type Subject, subjectsOf, wallShearOf } from './subjects';

/** A case but for its mesh and its quantities. */
export interface Physical extends Omit<Flow, 'quantities'>, Material {
  readonly hasHeat: boolean;
}

/** Where a flow's quantities are finite. The names are those of boundaries of the fluid, or `solid`. */
export interface Offer {
  readonly loaded: readonly string[];
  readonly walls: readonly string[];
  /** These may be boundaries of the solid too. */
  readonly heated: readonly string[];
  readonly crossed: readonly string[];
  /** Whether the pressure and the velocity's gradient are bounded. */
  readonly isSmooth: boolean;
}

export interface Asked {
  readonly quantity: Quantity;
  readonly kind: string;
  readonly subject?: Subject;
  readonly places: readonly Place[];
}

export function drawQuantities(
  draws: Draws,
  flow: Physical,
  offer: Offer,
  count: number,
): Record<string, Asked> {
  const { region, depth, features, scales, hasHeat } = flow;
  const { length } = scales;
  const isRound = features.has('axisymmetric');
  const area = length * (depth || isRound ? length : 1);
  const subjects = subjectsOf(flow, hasHeat);
  const bounded = subjects.filter(
    ({ family }) => offer.isSmooth || (family !== 'p' && family !== 'shearRate'),
  );
  const zones = [...new Set(Object.values(region.zones ?? {}))].flatMap((zone) => zone ?? []);
  const placed = (at: Point) => [...region.place(at), ...(depth ? [depth * draws.between(0.1, 0.9)] : [])];
  const inside = ({ block }: Place) => placed(block.map((line) => line + draws.between(0.1, 0.9)));
  const direction = () => (isRound ? [1, 0] : [0, 1, ...(depth ? [2] : [])].map(() => draws.between(-1, 1)));
  const domainOf = ({ isThermal }: Subject) => (isThermal ? blocksIn(region) : fluidIn(region));

  function probe(subject: Subject): Asked {
    const place = draws.oneOf(domainOf(subject));
    const quantity = { probe: subject.text, at: inside(place), scale: 1 / subject.size };
    return { quantity, kind: `probe of ${subject.family}`, subject, places: [place] };
  }
  function boundaryProbe(subject: Subject, name: string): Asked {
    const place = draws.oneOf(sidesIn(region, name));
    const { from = [], to = [] } = place.side ?? {};
    const quantity = {
      probe: subject.text,
      at: placed(between(from, to, draws.between(0.15, 0.85))),
      scale: 1 / subject.size,
    };
    return {
      quantity,
      kind: subject.family === 'wallShear' ? 'wallShear' : 'probe on a boundary',
      subject,
      places: [place],
    };
  }
  /** A mean, an integral or an extreme. */
  function reduced(isExtreme: boolean, subject: Subject, places: Place[], over?: string): Asked {
    const [{ text, size, family }, isSurface] = [subject, places[0].side !== undefined];
    const scale = 1 / size;
    const forms: Quantity[] = isExtreme
      ? [{ max: text, scale }, subject.isNorm ? { max: text, scale } : { min: text, scale }]
      : [
          { mean: text, scale },
          { integral: text, scale: scale / area / (isSurface ? 1 : length) },
        ];
    const where = isSurface ? 'a boundary' : over ? 'a region' : 'the domain';
    const kind =
      family === 'wallShear' ? family : `${isExtreme ? 'extreme' : 'mean or integral'} over ${where}`;
    return { quantity: { ...draws.oneOf(forms), ...(over && { over }) }, kind, subject, places };
  }
  const sides = offer.loaded.filter((name) => name !== 'solid');
  const reductions = [false, true].flatMap((isExtreme) => {
    const any = () => draws.oneOf(isExtreme ? bounded : subjects);
    const overDomain = (subject = any()) => reduced(isExtreme, subject, domainOf(subject));
    const overSide = (name = draws.oneOf(sides)) =>
      reduced(isExtreme, draws.oneOf(bounded), sidesIn(region, name), name);
    function overZone(name = draws.oneOf(zones)) {
      const subject = name === 'solid' ? draws.oneOf(subjects.filter(({ isThermal }) => isThermal)) : any();
      return reduced(
        isExtreme,
        subject,
        blocksIn(region).filter(({ zone }) => zone === name),
        name,
      );
    }
    return [overDomain, overSide, ...(zones.length > 0 ? [overZone] : [])];
  });
  const onSurface =
    (names: readonly string[], kind: string, quantityOf: (name: string) => Quantity) => (): Asked => {
      const name = draws.oneOf(names);
      return {
        quantity: quantityOf(name),
        kind: name === 'solid' ? `${kind} of a solid` : kind,
        places: sidesIn(region, name),
      };
    };
  const load = 1 / (scales.stress * area);
  const heatFlow = onSurface(offer.heated, 'heatFlow', (name) => ({
    heatFlow: name,
    scale: length / (scales.conductivity * scales.warming * area),
  }));
  const torque = onSurface(offer.loaded, 'torque', (name) => ({
    torque: name,
    about: isRound ? [0, 0] : inside(fluidIn(region)[0]),
    ...(depth && { axis: direction() }),
    scale: load / length,
  }));
  function bulk(subject = draws.oneOf(bounded), over = draws.oneOf(offer.crossed)): Asked {
    return {
      quantity: { bulk: subject.text, over, scale: 1 / subject.size },
      kind: 'bulk',
      subject,
      places: sidesIn(region, over),
    };
  }
  function wallShear(
    name = draws.oneOf(offer.walls),
    form = draws.oneOf(offer.isSmooth ? [0, 1, 2] : [0]),
  ): Asked {
    // A solid's name in `over` means its inside.
    if (form === 0 || name === 'solid') return boundaryProbe(wallShearOf(flow), name);
    return reduced(form === 2, wallShearOf(flow), sidesIn(region, name), name);
  }
  const makers: (() => Asked)[] = [
    ...reductions,
    () => probe(draws.oneOf(subjects)),
    () => boundaryProbe(draws.oneOf(subjects), draws.oneOf(offer.loaded)),
    onSurface(offer.loaded, 'force', (name) => ({ force: name, direction: direction(), scale: load })),
    ...(isRound && !features.has('swirl') ? [] : [torque]),
    ...(hasHeat ? [heatFlow, heatFlow] : []),
    ...(offer.crossed.length > 0 ? [bulk] : []),
    ...(offer.walls.length > 0 ? [wallShear] : []),
  ];
  while (makers.length > count) makers.splice(Math.floor(draws.between(0, makers.length)), 1);
  const probed = draws.oneOf(subjects.filter(({ family }) => family !== 'gas'));
  return {
    a: probe(probed),
    b: probe(probed),
    formula: { quantity: { formula: draws.oneOf(Object.keys(FORMULAS)) }, kind: 'formula', places: [] },
    ...Object.fromEntries(makers.map((make, k) => [`q${k + 1}`, make()])),
  };
}
