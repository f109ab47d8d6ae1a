// The equations at one point, and their derivative. With T = 1 + εθ, ρ = P/T and μ a function of T:
//
//   ρ (I u·∇u + θ g) − ∇·(ν μ D) + ∇p − γ ∇∇·(u/T) = 0,   D = ∇u + ∇uᵀ − ⅔ (∇·u) 1
//   C ρ u·∇θ − ∇·(α μ ∇θ) = 0
//   −∇·(u/T) = 0
//
// With ε = 0 they are Boussinesq's. SUPG tests the first-order terms with δ u·∇φ as well.
import { Fluid } from './records';

/** Each field and its gradient; or the factors of each field's test function and of its gradient. */
@unmanaged
export class Jet {
  u!: f64;
  ux!: f64;
  uy!: f64;
  v!: f64;
  vx!: f64;
  vy!: f64;
  t!: f64;
  tx!: f64;
  ty!: f64;
  p!: f64;
  px!: f64;
  py!: f64;
}

/** What holds at a Gauss point, whatever the direction of a derivative. */
@unmanaged
export class Site {
  /** The gradients of the local coordinates ξ and η, and the area that the point stands for. */
  xiX!: f64;
  xiY!: f64;
  etaX!: f64;
  etaY!: f64;
  area!: f64;
  /** 1/T */
  coldness!: f64;
  mu!: f64;
  /** dμ/dθ */
  muSlope!: f64;
  /** δ for momentum and for heat. */
  flowDelay!: f64;
  heatDelay!: f64;
  /** The gradient in (u, v) of the logarithm of either δ is its `fade` times −(paceX, paceY). */
  flowFade!: f64;
  heatFade!: f64;
  paceX!: f64;
  paceY!: f64;
}

/** δ = ½ (|u|²/h² + (c ν/h²)²)^(−½). With this c it tends to the h²/12ν that is exact in one dimension. */
const DIFFUSION_WEIGHT: f64 = 6;

/** Completes a site whose metric is set. A temperature that is not positive gives NaN. */
export function survey(fluid: Fluid, degree: f64, at: Jet, site: Site): void {
  const temperature = 1 + fluid.expansion * at.t;
  site.coldness = temperature > 0 ? 1 / temperature : NaN;
  site.mu = 1;
  site.muSlope = 0;
  if (fluid.sutherland >= 0) {
    const damping = 1 / (temperature + fluid.sutherland);
    site.mu = temperature * sqrt(temperature) * (1 + fluid.sutherland) * damping;
    site.muSlope = fluid.expansion * site.mu * (1.5 * site.coldness - damping);
  }
  if (fluid.upwinding == 0) return;

  // h is the distance between nodes: along the flow for convection, and the least for diffusion.
  const squared = degree * degree;
  const alongXi = at.u * site.xiX + at.v * site.xiY;
  const alongEta = at.u * site.etaX + at.v * site.etaY;
  const pace = squared * (alongXi * alongXi + alongEta * alongEta);
  site.paceX = squared * (alongXi * site.xiX + alongEta * site.etaX);
  site.paceY = squared * (alongXi * site.xiY + alongEta * site.etaY);
  const metric = site.xiX * site.xiX + site.xiY * site.xiY + site.etaX * site.etaX + site.etaY * site.etaY;
  const viscous = (DIFFUSION_WEIGHT * squared * metric * fluid.viscosity) / fluid.inertia;
  const conductive = (DIFFUSION_WEIGHT * squared * metric * fluid.conductivity) / fluid.capacity;
  site.flowFade = 1 / (pace + viscous * viscous);
  site.heatFade = 1 / (pace + conductive * conductive);
  site.flowDelay = 0.5 * fluid.upwinding * sqrt(site.flowFade);
  site.heatDelay = 0.5 * fluid.upwinding * sqrt(site.heatFade);
}

/** Adds `mu` times the viscous stress and the conduction of `jet`. */
function addDiffusion(fluid: Fluid, mu: f64, jet: Jet, out: Jet): void {
  const nu = fluid.viscosity * mu;
  const swelling = (2.0 / 3.0) * (jet.ux + jet.vy);
  out.ux += nu * (jet.ux + fluid.fullStress * (jet.ux - swelling));
  out.uy += nu * (jet.uy + fluid.fullStress * jet.vx);
  out.vx += nu * (jet.vx + fluid.fullStress * jet.uy);
  out.vy += nu * (jet.vy + fluid.fullStress * (jet.vy - swelling));
  out.tx += fluid.conductivity * mu * jet.tx;
  out.ty += fluid.conductivity * mu * jet.ty;
}

/** Overwrites the factors of the gradients with those of the pressure and of γ, given the continuity term. */
function setPressure(fluid: Fluid, jet: Jet, out: Jet): void {
  out.ux = -jet.p - fluid.gradDiv * out.p;
  out.vy = out.ux;
  out.uy = 0;
  out.vx = 0;
  out.tx = 0;
  out.ty = 0;
  out.px = 0;
  out.py = 0;
}

/** Adds the first-order terms, `terms` and the pressure gradient of `jet`, tested along these two vectors. */
function addUpwinding(fu: f64, fv: f64, hu: f64, hv: f64, terms: Jet, jet: Jet, out: Jet): void {
  out.ux += fu * (terms.u + jet.px);
  out.uy += fv * (terms.u + jet.px);
  out.vx += fu * (terms.v + jet.py);
  out.vy += fv * (terms.v + jet.py);
  out.tx += hu * terms.t;
  out.ty += hv * terms.t;
}

function addOwnUpwinding(at: Jet, site: Site, jet: Jet, out: Jet): void {
  const flow = site.flowDelay;
  const heat = site.heatDelay;
  addUpwinding(flow * at.u, flow * at.v, heat * at.u, heat * at.v, out, jet, out);
}

/** The part of the time derivatives that the new state has, at the density of rest. */
export function addStorage(fluid: Fluid, jet: Jet, out: Jet): void {
  out.u += fluid.rate * fluid.inertia * jet.u;
  out.v += fluid.rate * fluid.inertia * jet.v;
  out.t += fluid.rate * fluid.capacity * jet.t;
}

export function equations(fluid: Fluid, at: Jet, site: Site, out: Jet): void {
  const density = fluid.pressure * site.coldness;
  const warming = at.u * at.tx + at.v * at.ty;
  out.u = density * (fluid.inertia * (at.u * at.ux + at.v * at.uy) + at.t * fluid.gravityX);
  out.v = density * (fluid.inertia * (at.u * at.vx + at.v * at.vy) + at.t * fluid.gravityY);
  out.t = density * fluid.capacity * warming;
  out.p = site.coldness * (fluid.expansion * site.coldness * warming - at.ux - at.vy);
  setPressure(fluid, at, out);
  const mu = site.mu;
  inline.always(addDiffusion(fluid, mu, at, out));
  if (fluid.upwinding != 0) addOwnUpwinding(at, site, at, out);
}

/** The derivative along `by` of the equations, whose value is `terms`. */
export function derivative(fluid: Fluid, at: Jet, site: Site, terms: Jet, by: Jet, out: Jet): void {
  const density = fluid.pressure * site.coldness;
  const swelling = fluid.expansion * site.coldness;
  const packing = fluid.pressureChange - swelling * by.t;
  const warming = by.u * at.tx + by.v * at.ty + at.u * by.tx + at.v * by.ty;
  const alongX = by.u * at.ux + by.v * at.uy + at.u * by.ux + at.v * by.uy;
  const alongY = by.u * at.vx + by.v * at.vy + at.u * by.vx + at.v * by.vy;
  out.u = packing * terms.u + density * (fluid.inertia * alongX + by.t * fluid.gravityX);
  out.v = packing * terms.v + density * (fluid.inertia * alongY + by.t * fluid.gravityY);
  out.t = packing * terms.t + density * fluid.capacity * warming;
  out.p =
    site.coldness * (swelling * warming - by.ux - by.vy) -
    swelling * by.t * (2 * terms.p + site.coldness * (at.ux + at.vy));
  setPressure(fluid, by, out);
  const mu = site.mu;
  inline.always(addDiffusion(fluid, mu, by, out));
  if (by.t != 0) addDiffusion(fluid, site.muSlope * by.t, at, out);
  if (fluid.upwinding == 0) return;

  addOwnUpwinding(at, site, by, out);
  if (fluid.exactUpwinding == 0) return;
  const quickening = site.paceX * by.u + site.paceY * by.v;
  const flow = site.flowFade * quickening;
  const heat = site.heatFade * quickening;
  addUpwinding(
    site.flowDelay * (by.u - flow * at.u),
    site.flowDelay * (by.v - flow * at.v),
    site.heatDelay * (by.u - heat * at.u),
    site.heatDelay * (by.v - heat * at.v),
    terms,
    at,
    out,
  );
}
