// The sequence of grids. On the way to an accuracy, each is adapted to the errors on the one before.
import { type Grid, InputError, memoised, memoryLimitBytes, withThousands } from '@vcycle/core';
import { admissibleDegrees, cellCountOf, range } from '@vcycle/fem';
import { type CellMesh, edgesOf, type MeshRequest, singularVertices, topologyOf } from '@vcycle/mesh/meshing';
import type { Formulation } from '../formulation/formulation';
import { DEGREES, EASY_REYNOLDS, ENRICHMENT, type HpOptions } from '../../options';
import type { HpSolution } from '../../solution/solution';
import { needsProfile } from '../boundary/developed';
import { partitionOn } from '../spaces';
import { adapted, type Choice } from './adapt';
import { degreesOfCells, type HpMesh, hpMeshOf } from './hp-mesh';
import { meshMaker } from './meshes';
import { bytesFor, nodeCountAt, nodeCountOf } from './node-count';
import { productOf, type Step, stepsToAccuracy, stepsToRequested } from './planned';
import type { Recipe } from './recipe';

export interface HpGrid extends Grid {
  /** The highest of its cells'. */
  readonly degree: number;
  /** Whether it is the grid that the case asks for. */
  readonly last: boolean;
  readonly recipe: Recipe;
  cells(): HpMesh;
}

/** A mesh of more cells than this is counted from its parent or its counts of cells, since it may be too large to make. */
const MOST_CELLS_COUNTED = 20_000;
/** By the dimensions: the most by which the degree rises from one grid to the next. */
const MOST_RISE = { 2: 3, 3: 2 };

/** By the dimensions: the unknowns whose solve takes about as long as setting any grid up. */
const SMALL_GRID = { 2: 9000, 3: 40_000 };
/** While other quantities call for refinement, one that has no bar yet counts as this far from its accuracy. */
const EXCESS_WITHOUT_BAR = 3;

/** Hanging nodes take more memory and work than others. */
const HANGING_COST = 1.2;

/** An adaptation has stalled if it leaves more than this fraction of the excess. */
const STALLED = 0.7;

function everyEdge({ blocks }: CellMesh): Int32Array {
  const edges = blocks.flatMap(({ shape, count, vertices }) => {
    const [{ length }, corners] = [topologyOf(shape).corners, edgesOf(shape).flat()];
    return range(count).flatMap((cell) => corners.map((corner) => vertices[cell * length + corner]));
  });
  return Int32Array.from(edges);
}

export function gridSequence(formulation: Formulation, options: HpOptions) {
  const { model } = formulation;
  const fields = formulation.unknowns.all.length;
  const { problem } = model;
  const { dimensions, solve } = problem;
  const { meshOf, inherited } = meshMaker(problem);

  function canMesh(request: MeshRequest): boolean {
    try {
      meshOf(request);
      return true;
    } catch (error) {
      if (error instanceof InputError) return false;
      throw error;
    }
  }

  /** The count of cells, and that of nodes at any degree. */
  function countsOf(
    { request }: Step,
    refinements: Recipe['refinements'],
  ): [number, (degree: number) => number] {
    const splits = 2 ** request.refinements;
    if (refinements.length === 0) {
      const along = request.cells?.map((count) => count * splits);
      if (along && productOf(along) > MOST_CELLS_COUNTED)
        return [productOf(along), (degree) => productOf(along.map((count) => count * degree + 1))];
      const parent = meshOf({ ...request, refinements: 0 });
      const cells = cellCountOf(parent) * splits ** dimensions;
      if (cells > MOST_CELLS_COUNTED) return [cells, (degree) => nodeCountOf(parent, degree * splits)];
    }
    const mesh = meshOf(request, refinements);
    return [cellCountOf(mesh), (degree) => nodeCountOf(mesh, degree)];
  }

  /** A recipe's degrees, if it has them and they belong to its mesh. Another release's mesher may have made another. */
  const localDegreesOf = ({ degrees }: Recipe, cells: number) =>
    degrees?.length === cells ? degrees : undefined;

  /** Where degrees differ, these are estimates. */
  function sizeOf(step: Step, recipe: Recipe) {
    const [cells, uniformAt] = countsOf(step, recipe.refinements);
    const local = localDegreesOf(recipe, cells);
    const nodesAt = (rise: number) =>
      local
        ? nodeCountAt(meshOf(step.request, recipe.refinements), local, rise)
        : uniformAt(recipe.degree + rise);
    // A given grid is solved even if there is no room for its estimate.
    const [nodes, enriched] = [
      nodesAt(0),
      solve.accuracy === undefined ? 0 : nodesAt(ENRICHMENT[dimensions]),
    ];
    return {
      cells,
      nodes,
      bytes: (local ? HANGING_COST : 1) * bytesFor(dimensions, nodes + enriched, formulation),
    };
  }

  function gridOf(step: Step, recipe: Recipe, last: boolean): HpGrid {
    const { degree, refinements } = recipe;
    const size = sizeOf(step, recipe);
    const local = localDegreesOf(recipe, size.cells);
    const cells = () => hpMeshOf(meshOf(step.request, refinements), local ?? degree);
    const space = local && partitionOn(formulation, cells().mesh, cells().degrees).space;
    const nodes = space ? space.nodeCount - (space.hanging?.size ?? 0) : size.nodes;
    return {
      label: `${withThousands(size.cells)}-cell degree-${local ? `${Math.min(...cells().degrees)}-to-` : ''}${degree}`,
      // A higher degree is more accurate, and hides more error behind the same residual.
      tolerance: 10 ** -Math.min(4 + degree, 11),
      spacing: nodes ** (-1 / dimensions),
      unknowns: fields * nodes,
      bytes: size.bytes,
      ...{ degree, last, recipe, cells },
    };
  }

  if (solve.accuracy === undefined) {
    const steps = stepsToRequested(model, options, canMesh);
    const gridAt = memoised((level: number) =>
      gridOf(
        steps[level],
        { level, step: level, degree: steps[level].degree, refinements: [] },
        level === steps.length - 1,
      ),
    );
    const requested = gridAt(steps.length - 1);
    // A checkpoint with no recipe has no estimate either, so its last grid is taken up again.
    const past = (coarser?: HpSolution) =>
      coarser?.data.recipe || solve.estimate === false ? undefined : requested;
    return {
      requested,
      grid: (level: number, coarser?: HpSolution) => (level < steps.length ? gridAt(level) : past(coarser)),
    };
  }

  const { accuracy } = solve;
  const stepAt = stepsToAccuracy(model, options);
  const mostDegree = options.degree === 'auto' ? DEGREES.automatic[dimensions] : options.degree;
  const gridFor = (recipe: Recipe) => gridOf(stepAt(recipe.step), recipe, false);
  const meshFor = ({ step, refinements }: Recipe) => meshOf(stepAt(step).request, refinements);
  // A developed profile is solved for on faces of one degree.
  const profiled = [...model.conditions].flatMap(([name, own]) => (needsProfile(model, own) ? name : []));

  /** The choice's degrees are in the order in which the recipe's grid was solved. */
  function extended(recipe: Recipe, { degrees: chosen, refinements }: Choice): Recipe {
    const next = { ...recipe, degrees: undefined, refinements: [...recipe.refinements, ...refinements] };
    if (typeof chosen === 'number') return { ...next, degree: chosen };
    const given = new Uint8Array(chosen.length);
    hpMeshOf(meshFor(recipe), localDegreesOf(recipe, given.length) ?? recipe.degree).mesh.original.forEach(
      (cell, k) => (given[cell] = chosen[k]),
    );
    const mesh = meshFor(next);
    const degrees = admissibleDegrees(mesh, inherited(given, refinements), profiled);
    const degree = degrees.reduce((most, own) => Math.max(most, own));
    return { ...next, degree, degrees: degrees.every((own) => own === degree) ? undefined : degrees };
  }

  /** Finer everywhere, for where the errors are unknown. */
  function uniformlyFiner(recipe: Recipe): Recipe {
    const { step, degree, degrees, refinements } = recipe;
    if (refinements.length === 0 && !degrees && degree === stepAt(step).degree)
      return { ...recipe, step: step + 1, degree: stepAt(step + 1).degree };
    const mesh = meshFor(recipe);
    const [edges, corners] = [
      degree < mostDegree || degrees ? new Int32Array() : everyEdge(mesh),
      singularVertices(mesh, problem),
    ];
    return extended(recipe, {
      degrees: Math.min(degree + 1, mostDegree),
      refinements: edges.length + corners.length > 0 ? [{ edges, corners }] : [],
    });
  }

  function adaptedTo(
    { data: { space }, indicators }: HpSolution,
    recipe: Recipe,
    excess: readonly number[],
  ): Recipe | undefined {
    const { degree } = recipe;
    const { mesh } = gridFor(recipe).cells();
    // Another release's mesher may have made the stored mesh.
    if (cellCountOf(mesh) !== cellCountOf(space)) return { ...recipe, degrees: undefined, refinements: [] };
    if (!options.adaptive || !indicators || !excess.some((own) => own > 1)) return undefined;
    const worst = Math.max(...excess.filter((own) => own > 1));
    // If the last adaptation gained next to nothing, the error is not where the indicators put it.
    if (worst > STALLED * (recipe.excess ?? Infinity)) return undefined;
    const now = sizeOf(stepAt(recipe.step), recipe);
    const choice = adapted({
      ...{ mesh, indicators },
      excess: excess.map((own, k) =>
        Number.isNaN(own) ? EXCESS_WITHOUT_BAR * Number(!!indicators.errors.at(k)) : own,
      ),
      degrees: degreesOfCells(space.blocks),
      highest: range(1 + Math.min(MOST_RISE[dimensions], mostDegree - degree)).map((rise) => degree + rise),
      singular: singularVertices(meshFor(recipe), problem),
      workOf(own) {
        const next = extended(recipe, own);
        const { nodes, bytes } = sizeOf(stepAt(next.step), next);
        // A layer is left out where it would fold a cell or lose the coordinates' digits.
        const fits =
          nodes > now.nodes &&
          fields * nodes <= (solve.maxUnknowns ?? Infinity) &&
          bytes <= memoryLimitBytes({});
        // The smoother takes more steps as the degree rises.
        return fits ? (bytes + bytesFor(2, SMALL_GRID[2])) * (next.degree + 2) : Infinity;
      },
    });
    return choice && { ...extended(recipe, choice), excess: worst };
  }

  /** A small grid costs hardly more than its set-up, so it starts at about the degree that the accuracy will need. */
  function first(): Recipe {
    const recipeFor = (degree: number) => ({ level: 0, step: 0, degree, refinements: [] });
    const wanted =
      model.reynolds > EASY_REYNOLDS || problem.initial
        ? 0
        : Math.min(mostDegree, Math.round(-Math.log10(accuracy)));
    // In the plane, each digit past the fourth about doubles the grid that the run will end on.
    const worthwhile = SMALL_GRID[dimensions] * (dimensions === 2 ? 2 ** Math.max(0, wanted - 4) : 1);
    let { degree } = stepAt(0);
    while (
      options.adaptive &&
      degree < wanted &&
      gridFor(recipeFor(degree + 1)).unknowns <= Math.min(worthwhile, solve.maxUnknowns ?? Infinity)
    )
      degree++;
    return recipeFor(degree);
  }

  function recipeAt(
    level: number,
    coarser?: HpSolution,
    later?: HpSolution,
    excess?: readonly number[],
  ): Recipe {
    const before = (later ?? coarser)?.data.recipe;
    if (!before)
      return level === 0 ? first() : { level, step: level, degree: stepAt(level).degree, refinements: [] };
    if (before.level === level) return before;
    // Where an adapted grid fails, its cells may be to blame.
    const sound = later && Number.isFinite(before.excess) ? (coarser?.data.recipe ?? before) : before;
    const next = coarser && !later && excess ? adaptedTo(coarser, before, excess) : undefined;
    return { ...(next ?? uniformlyFiner({ ...sound, excess: undefined })), level };
  }
  return {
    requested: undefined,
    grid: (...given: Parameters<typeof recipeAt>) => gridFor(recipeAt(...given)),
  };
}
