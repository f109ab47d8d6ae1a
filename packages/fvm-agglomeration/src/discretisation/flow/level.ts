// The flow's equations on one level. The finest is of second order. A coarse one is of first order, with thin-layer
// viscous terms, and takes its eddy viscosity and the turbulence model's sink from the level above.
import { onOneThread } from '@vcycle/core';
import { kernelsOf, NONE } from '../../kernels';
import type { ControlVolumes } from '../levels/agglomerate';
import type { EdgeLayout } from '../levels/layout';
import { LineImplicitJacobian } from '../line-implicit-jacobian';
import { type LevelEquations, partOf } from '../equations';
import { type JacobianPattern, jacobianPattern } from '../jacobian-pattern';
import { FACE_RECORD } from './boundary-faces';
import type { FlowGeometry, FlowWorkspace } from './level-data';

// In a node's properties.
const [EDDY_VISCOSITY, SINK] = [2, 3];

export class CompressibleLevel implements LevelEquations {
  readonly size: number;
  readonly agglomerate: ControlVolumes;
  readonly layout: EdgeLayout;
  readonly matrices: LineImplicitJacobian[];
  readonly reconstructs: boolean;
  private readonly kernels;
  private readonly pattern: JacobianPattern;
  /** Where the eddy variable starts in a state, or 0. */
  private readonly eddies: number;
  private readonly volumes: Float64Array;
  private readonly properties: Float64Array;
  private readonly gradients: Float64Array;

  constructor(
    private readonly shared: FlowWorkspace,
    private readonly geometry: FlowGeometry,
    private readonly finer?: CompressibleLevel,
  ) {
    const { runtime, stream, sweeps, pseudoTime } = shared;
    const { arena } = runtime;
    ({ agglomerate: this.agglomerate, layout: this.layout } = geometry);
    const { count } = this.layout;
    this.kernels = kernelsOf(runtime);
    this.eddies = stream.turbulent ? 4 * count : 0;
    this.size = (stream.turbulent ? 5 : 4) * count;
    this.reconstructs = !finer;
    const { layout } = this;
    const pattern = (this.pattern = jacobianPattern(arena, layout, shared.multigrid));
    this.matrices = (stream.turbulent ? ([4, 1] as const) : ([4] as const)).map(
      (width, set) =>
        new LineImplicitJacobian(runtime, {
          layout,
          pattern,
          width,
          dirichlet: geometry.dirichlet[set],
          pseudoTime,
          sweeps,
        }),
    );
    this.volumes = this.agglomerate.volumes;
    this.properties = stream.viscosity > 0 ? arena.doubles(4 * count) : NONE;
    this.gradients = finer ? NONE : arena.doubles(10 * count);
  }

  residual(state: Float64Array, rhs: Float64Array, out: Float64Array): void {
    this.imbalance(state, rhs, out);
    this.matrices.forEach((matrix, set) => {
      matrix.zeroDirichlet(partOf(this, set, out));
    });
  }

  /** The residual, also of the Dirichlet unknowns. There it is what the wall takes from the fluid. */
  imbalance(state: Float64Array, rhs: Float64Array, out: Float64Array): void {
    const { kernels, properties, gradients, eddies } = this;
    const { gas, fluxes } = this.shared;
    const { faces, boundary, distances = NONE, behind = NONE, fractions = NONE, attaching } = this.geometry;
    const { spans, ends, rowStarts, columns, links } = this.layout;
    this.findGradients(state);
    this.findProperties(state);
    const mild = attaching ? 1 : 0;
    kernels.convectiveFluxes(
      spans.edges,
      gas,
      mild,
      ends,
      behind,
      fractions,
      faces,
      state,
      gradients,
      fluxes,
    );
    if (properties !== NONE)
      kernels.addViscousFluxes(spans.edges, gas, ends, faces, state, properties, gradients, fluxes);
    kernels.gatherFluxes(spans.nodes, rowStarts, links, fluxes, rhs, out);
    if (attaching) kernels.addAttachingForce(spans.nodes, gas, attaching, state, out, NONE);
    if (eddies)
      kernels.subtractTurbulence(
        spans.nodes,
        gas,
        rowStarts,
        columns,
        links,
        faces,
        this.volumes,
        distances,
        eddies,
        state,
        properties,
        gradients,
        rhs,
        out,
      );
    kernels.addBoundaryFluxes(
      onOneThread(boundary.length / FACE_RECORD),
      gas,
      boundary,
      eddies,
      state,
      properties,
      out,
    );
  }

  freeze(state: Float64Array): void {
    const { kernels, properties, volumes, eddies, finer } = this;
    const { gas } = this.shared;
    const { nodes } = this.layout.spans;
    if (this.shared.pseudoTime)
      kernels.flowMassBlocks(
        nodes,
        gas,
        volumes,
        state,
        this.matrices[0].massBlocks,
        eddies ? this.matrices[1].massBlocks : NONE,
      );
    if (!eddies) return;
    if (!finer) {
      this.findGradients(state);
      this.findProperties(state);
      kernels.linearSinks(
        nodes,
        gas,
        volumes,
        this.geometry.distances ?? NONE,
        eddies,
        state,
        this.gradients,
        properties,
      );
    } else {
      const groups = this.agglomerate.interpolation.columns;
      properties.fill(0);
      for (let node = 0; node < groups.length; node++) {
        const own = 4 * groups[node];
        properties[own + EDDY_VISCOSITY] +=
          (finer.properties[4 * node + EDDY_VISCOSITY] * finer.volumes[node]) / volumes[groups[node]];
        properties[own + SINK] += finer.properties[4 * node + SINK];
      }
    }
  }

  linearise(state: Float64Array): void {
    const { kernels, properties, eddies } = this;
    const { gas, scratch } = this.shared;
    const { faces, boundary, attaching } = this.geometry;
    const { spans, rowStarts, columns, links } = this.layout;
    const [flow, turbulence] = this.matrices;
    this.findProperties(state);
    this.fillFlowBlocks(state);
    if (attaching) kernels.addAttachingForce(spans.nodes, gas, attaching, state, NONE, flow.diagonals);
    if (eddies)
      kernels.turbulenceBlocks(
        spans.nodes,
        gas,
        rowStarts,
        columns,
        links,
        faces,
        eddies,
        state,
        properties,
        this.pattern.places ?? NONE,
        turbulence.blocks,
        turbulence.diagonals,
      );
    kernels.addBoundaryJacobians(
      onOneThread(boundary.length / FACE_RECORD),
      gas,
      boundary,
      eddies,
      state,
      properties,
      scratch,
      flow.diagonals,
      eddies ? turbulence.diagonals : NONE,
    );
  }

  update(state: Float64Array, step: Float64Array, length: number): void {
    this.kernels.updateFlow(this.layout.spans.nodes, this.shared.gas, this.eddies, state, step, length);
  }

  /** ∂v/∂x − ∂u/∂y at a node of the finest level, for the state of the last residual. */
  vorticityAt(node: number): number {
    return this.gradients[10 * node + 2] - this.gradients[10 * node + 5];
  }

  private fillFlowBlocks(state: Float64Array): void {
    const { kernels, properties } = this;
    const { gas, scratch } = this.shared;
    const { faces } = this.geometry;
    const { spans, ends, slots, rowStarts, columns, links, transposes, lineStarts, stripStarts } =
      this.layout;
    const { places } = this.pattern;
    const [{ blocks, diagonals }] = this.matrices;
    if (places) {
      const rows = [stripStarts, lineStarts, rowStarts, columns, links, slots, places] as const;
      kernels.flowLineBlocks(
        spans.strips,
        gas,
        ...rows,
        faces,
        state,
        properties,
        scratch,
        blocks,
        diagonals,
      );
      return;
    }
    kernels.flowBlocks(spans.edges, gas, ends, slots, faces, state, properties, blocks);
    kernels.sumDiagonals(spans.nodes, rowStarts, transposes, blocks, diagonals);
  }

  private findGradients(state: Float64Array): void {
    const { spans, rowStarts, columns } = this.layout;
    const { weights } = this.geometry;
    if (weights)
      this.kernels.nodeGradients(
        spans.nodes,
        rowStarts,
        columns,
        weights,
        this.eddies,
        state,
        this.gradients,
      );
  }

  private findProperties(state: Float64Array): void {
    if (this.properties === NONE) return;
    this.kernels.nodeProperties(
      this.layout.spans.nodes,
      this.shared.gas,
      this.finer ? 0 : this.eddies,
      state,
      this.properties,
    );
  }
}
