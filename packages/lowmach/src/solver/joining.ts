// The order of the coarsest level's elimination. In each round every group of cells joins the neighbour with which it
// shares most, which on a regular grid is nested dissection from the bottom up.

/** Two groups of the round before, or one that found no partner. */
export interface Join {
  readonly parts: readonly number[];
  /** The unknowns that no other group has, and the rest. */
  readonly inner: readonly number[];
  readonly outer: readonly number[];
}

/** For each group, how many unknowns it shares with each other group and with no third. */
function sharedCounts(groups: readonly (readonly number[])[], holders: Int32Array): Map<number, number>[] {
  const shared = groups.map(() => new Map<number, number>());
  const firstHolder = new Int32Array(holders.length).fill(-1);
  for (let group = 0; group < groups.length; group++) {
    const unknowns = groups[group];
    for (let k = 0; k < unknowns.length; k++) {
      const other = firstHolder[unknowns[k]];
      if (other < 0) firstHolder[unknowns[k]] = group;
      else if (holders[unknowns[k]] === 2) shared[group].set(other, (shared[group].get(other) ?? 0) + 1);
    }
    shared[group].forEach((count, other) => shared[other].set(group, count));
  }
  return shared;
}

function pairUp(
  groups: readonly (readonly number[])[],
  sizes: readonly number[],
  holders: Int32Array,
): number[][] {
  const shared = sharedCounts(groups, holders);
  const taken = new Uint8Array(groups.length);
  const pairs: number[][] = [];
  // The smallest choose first, so that none is left behind.
  for (const group of [...groups.keys()].sort((a, b) => sizes[a] - sizes[b])) {
    if (taken[group]) continue;
    let partner = group;
    let most = 0;
    shared[group].forEach((count, other) => {
      if (taken[other] || count <= most) return;
      partner = other;
      most = count;
    });
    taken[group] = taken[partner] = 1;
    pairs.push(partner === group ? [group] : [group, partner]);
  }
  return pairs;
}

/** The rounds of joins, until no unknown is left. `cells` lists each cell's unknowns, which are below `count`. */
export function joinRounds(cells: readonly (readonly number[])[], count: number): Join[][] {
  /** The number of groups that have each unknown. */
  const holders = new Int32Array(count);
  for (const unknowns of cells) for (let k = 0; k < unknowns.length; k++) holders[unknowns[k]]++;
  const listedBy = new Int32Array(count);
  let joins = 0;

  function join(groups: readonly (readonly number[])[], parts: number[]): Join {
    const all: number[] = [];
    joins++;
    for (const part of parts) {
      const unknowns = groups[part];
      for (let k = 0; k < unknowns.length; k++) {
        if (listedBy[unknowns[k]] === joins) holders[unknowns[k]]--;
        else all.push(unknowns[k]);
        listedBy[unknowns[k]] = joins;
      }
    }
    const inner: number[] = [];
    const outer: number[] = [];
    for (let k = 0; k < all.length; k++) (holders[all[k]] === 1 ? inner : outer).push(all[k]);
    return { parts, inner, outer };
  }

  const rounds: Join[][] = [];
  for (let groups = cells, sizes = cells.map(() => 1); groups.some(({ length }) => length > 0);) {
    const pairs = pairUp(groups, sizes, holders);
    // Groups that touch only at points where more than two meet would never pair up.
    const stuck = pairs.length === groups.length && groups.length > 1;
    const round = (stuck ? [[0, 1], ...[...groups.keys()].slice(2).map((group) => [group])] : pairs).map(
      (parts) => join(groups, parts),
    );
    rounds.push(round);
    sizes = round.map(({ parts }) => parts.reduce((sum, part) => sum + sizes[part], 0));
    groups = round.map(({ outer }) => outer);
  }
  return rounds;
}
