// The transport of a scalar, such as the temperature, between cells.
import {
  addTo,
  at,
  both,
  get,
  magnitude,
  minus,
  pair,
  plus,
  products,
  set,
  setPair,
  times,
} from '@vcycle/core/kernels/simd';
import {
  Conduction,
  Contact,
  Edge,
  Flow,
  Joint,
  Matrix,
  Metric,
  Term,
} from '../src/discretisation/grid/tables';
import { either, indexIn, planeIn, positive, rowStart, strideOf, where, widthOf } from './grid';
import { gain, hybridWeight } from './transport';

/** The mean of the four cells round each vertex, for the cross-derivatives. */
export function vertexMeans(begin: i32, end: i32, shape: usize, values: usize, out: usize): void {
  const width = widthOf(shape);
  for (let k = rowStart(shape, begin), last = rowStart(shape, end); k < last; k += 2) {
    const sum = plus(
      plus(pair(values, k), pair(values, k - 1)),
      plus(pair(values, k - width), pair(values, k - width - 1)),
    );
    setPair(out, k, times(both(0.25), sum));
  }
}

function diffusivityAt(terms: usize, contact: usize): f64 {
  return get(terms, Term.Diffusivity) * get(contact, Contact.Diffusivity);
}

/** Finds the value and the diffusive flux at each boundary face, and from those the boundary's vertices. */
export function boundaryValues(
  begin: i32,
  end: i32,
  terms: usize,
  values: usize,
  edges: usize,
  contacts: usize,
  joints: usize,
  jointCount: i32,
  vertices: usize,
): void {
  for (let number = begin; number < end; number++) {
    const edge = at(edges, number * Edge.Count);
    const contact = at(contacts, number * Contact.Count);
    const change = get(values, indexIn(edge, Edge.CellAfter)) - get(values, indexIn(edge, Edge.CellBefore));
    const foot = get(values, indexIn(edge, Edge.Cell)) + get(edge, Edge.CellShift) * change;
    const resistance = get(edge, Edge.Distance) / diffusivityAt(terms, contact);
    const given = get(contact, Contact.Given);
    const fixed = get(contact, Contact.Fixed);
    set(contact, Contact.Value, fixed > 0 ? given + (1 - fixed) * (foot - given) : foot + given * resistance);
    set(contact, Contact.Inflow, fixed > 0 ? (fixed * (given - foot)) / resistance : given);
  }
  for (let number = 0; number < jointCount; number++) {
    const joint = at(joints, number * Joint.Count);
    const before = get(contacts, indexIn(joint, Joint.Before) * Contact.Count + Contact.Value);
    const after = get(contacts, indexIn(joint, Joint.After) * Contact.Count + Contact.Value);
    set(vertices, indexIn(joint, Joint.Vertex), 0.5 * (before + after));
  }
}

/** Writes the residual, rhs × scale − N(values), and the under-relaxed hybrid matrix, without the boundary's faces. */
export function scalarTransport(
  begin: i32,
  end: i32,
  shape: usize,
  metrics: usize,
  conduction: usize,
  terms: usize,
  flow: usize,
  values: usize,
  vertices: usize,
  rhs: usize,
  scale: usize,
  residual: usize,
  matrix: usize,
): void {
  const volumes = planeIn(metrics, shape, Metric.CellVolume);
  const capacity = get(terms, Term.Capacity);
  const half = both(0.5 * capacity);
  const diffusivity = both(get(terms, Term.Diffusivity));
  const correction = both(get(terms, Term.Correction));
  const convectiveInertia = both(get(terms, Term.ConvectiveInertia));
  const rate = both(capacity * get(terms, Term.Rate));
  const rateInertia = both(capacity * (get(terms, Term.Rate) + get(terms, Term.RateInertia)));
  const first = rowStart(shape, begin);
  const last = rowStart(shape, end);
  for (let k = first; k < last; k += 2) {
    const volume = pair(volumes, k);
    const stored = times(times(rate, volume), pair(values, k));
    setPair(residual, k, where(positive(volume), minus(times(pair(rhs, k), pair(scale, k)), stored)));
    setPair(matrix, k, either(positive(volume), times(rateInertia, volume), both(1)));
  }
  for (let direction = 0; direction < 2; direction++) {
    const s = strideOf(shape, direction);
    const t = strideOf(shape, 1 - direction);
    const direct = planeIn(conduction, shape, Conduction.Direct + direction);
    const cross = planeIn(conduction, shape, Conduction.Cross + direction);
    const flux = planeIn(flow, shape, Flow.Flux + direction);
    const toBack = planeIn(matrix, shape, Matrix.Low + direction);
    const toFront = planeIn(matrix, shape, Matrix.High + direction);
    let k = first;
    do {
      const fluid = positive(pair(volumes, k));
      const own = pair(values, k);
      const front = pair(values, k + s);
      const back = pair(values, k - s);
      const frontFlow = times(half, pair(flux, k + s));
      const backFlow = f64x2.neg(times(half, pair(flux, k)));
      const frontConductance = times(diffusivity, pair(direct, k + s));
      const backConductance = times(diffusivity, pair(direct, k));
      const hasFront = where(fluid, positive(frontConductance));
      const hasBack = where(fluid, positive(backConductance));
      const pastFront = minus(pair(values, k + 2 * s), front);
      const pastBack = minus(pair(values, k - 2 * s), back);
      const fromFront = plus(
        gain(
          frontFlow,
          frontConductance,
          correction,
          minus(front, own),
          minus(own, back),
          hasBack,
          pastFront,
          positive(pair(direct, k + 2 * s)),
        ),
        times(
          times(diffusivity, pair(cross, k + s)),
          minus(pair(vertices, k + s + t), pair(vertices, k + s)),
        ),
      );
      const fromBack = plus(
        gain(
          backFlow,
          backConductance,
          correction,
          minus(back, own),
          minus(own, front),
          hasFront,
          pastBack,
          positive(pair(direct, k - s)),
        ),
        times(times(diffusivity, pair(cross, k)), minus(pair(vertices, k), pair(vertices, k + t))),
      );
      setPair(
        residual,
        k,
        plus(pair(residual, k), plus(where(hasFront, fromFront), where(hasBack, fromBack))),
      );

      const frontWeight = where(hasFront, hybridWeight(frontFlow, frontConductance));
      const backWeight = where(hasBack, hybridWeight(backFlow, backConductance));
      const inertia = where(
        fluid,
        products(convectiveInertia, magnitude(frontFlow), convectiveInertia, magnitude(backFlow)),
      );
      setPair(toFront, k, frontWeight);
      setPair(toBack, k, backWeight);
      setPair(matrix, k, plus(plus(pair(matrix, k), inertia), plus(frontWeight, backWeight)));
      k += 2;
    } while (k < last);
  }
}

/** Adds the boundary's faces, after `boundaryValues`. */
export function boundaryTransport(
  begin: i32,
  end: i32,
  shape: usize,
  terms: usize,
  flow: usize,
  values: usize,
  edges: usize,
  contacts: usize,
  residual: usize,
  matrix: usize,
): void {
  const flux = planeIn(flow, shape, Flow.Flux);
  for (let number = begin; number < end; number++) {
    const edge = at(edges, number * Edge.Count);
    const contact = at(contacts, number * Contact.Count);
    const cell = indexIn(edge, Edge.Cell);
    const area = get(edge, Edge.Area);
    let outflow = get(terms, Term.Capacity) * get(edge, Edge.Sign) * get(flux, indexIn(edge, Edge.Face));
    if (get(contact, Contact.Fixed) > 0) {
      const conductance = (diffusivityAt(terms, contact) * area) / get(edge, Edge.Distance);
      // As in hybrid differencing, a value downstream never gets a negative weight.
      outflow = min(outflow, conductance);
      addTo(matrix, cell, get(contact, Contact.Fixed) * (conductance - outflow));
    }
    addTo(
      residual,
      cell,
      area * get(contact, Contact.Inflow) - outflow * (get(contact, Contact.Value) - get(values, cell)),
    );
  }
}
