import { type Diagnostic, InputError } from '../input-error';
import { listOf, suggestName } from '../wording';
import { boxOf, namedPieces } from './box';
import {
  type Boundary,
  type BoxPiece,
  type Condition,
  type Diagnose,
  type Domain,
  type FacePatch,
  PLANE_SIDES,
  type Shape,
} from './problem';
import { namedPatches } from './volume';

/** The names of a shape's own boundaries. A mesh's are in its file, which core does not read. */
function shapeNames(domain: Domain): readonly string[] | undefined {
  switch (domain.shape) {
    case 'box':
    case 'mapped':
      return PLANE_SIDES;
    case 'annulus':
      return ['inner', 'outer'];
    case 'airfoil':
      return ['airfoil', 'farfield'];
    case 'outline':
      return [
        ...domain.edges,
        ...(domain.holes ?? []).flatMap((hole) => [hole, ...('edges' in hole ? hole.edges : [])]),
      ].flatMap(({ name }) => name ?? []);
    case 'mesh':
      return undefined;
  }
}

/** Each with its names. */
const piecesOf = (shape: Shape | undefined): readonly { names: readonly string[] }[] =>
  shape?.surface?.faces ?? shape?.curves ?? [];

function piecesByName(
  domain: Domain,
  conditions: Record<string, Condition>,
  diagnose: Diagnose,
  shape: Shape | undefined,
  patches: ReadonlyMap<string, FacePatch[]> | undefined,
): Map<string, BoxPiece[]> {
  const parts = Object.entries(domain.parts ?? {});
  const box = boxOf(domain);
  if (parts.some(([name]) => name === 'default'))
    throw new InputError(diagnose(['domain', 'parts', 'default'], 'is a reserved name', 'Rename the part.'));
  if (!box && !shape) {
    const names = shapeNames(domain) ?? Object.keys(conditions).filter((name) => name !== 'default');
    const ends = domain.extrude === undefined ? [] : ['back', 'front'];
    // The end of a solid region may have a name of its own, which only the shape can confirm.
    const ofSolids = Object.keys(conditions).filter((name) => ends.some((end) => name.endsWith(`_${end}`)));
    return new Map(
      [...names, ...ends, ...ofSolids, ...parts.map(([name]) => name)].map((name) => [name, []]),
    );
  }
  const pieces = new Map<string, BoxPiece[]>();
  if (patches) {
    for (const name of patches.keys()) pieces.set(name, []);
  } else if (box) {
    for (const [name, piece] of namedPieces(box, parts))
      pieces.set(name, [...(pieces.get(name) ?? []), piece]);
  } else {
    for (const name of new Set(piecesOf(shape).flatMap(({ names }) => names))) pieces.set(name, []);
  }
  for (const [name] of parts) {
    if (pieces.has(name)) continue;
    const suggestion =
      'Allow for rounding, as in x > 3 - 1e-9, and check that no earlier part takes the same edges.';
    throw new InputError(
      diagnose(['domain', 'parts', name], 'no part of the boundary satisfies this formula', suggestion),
    );
  }
  return pieces;
}

/** Gives every boundary of the domain its condition, or throws an InputError. */
export function assignConditions(
  domain: Domain,
  conditions: Record<string, Condition>,
  diagnose: Diagnose,
  shape?: Shape,
) {
  const box = boxOf(domain);
  const patches =
    box?.size.length === 3 ? namedPatches(box, Object.entries(domain.parts ?? {}), diagnose) : undefined;
  const pieces = piecesByName(domain, conditions, diagnose, shape, patches);
  // Until the shape is known, a file may have other names, and a part may have taken all of a boundary.
  const provisional = !shape && (domain.shape === 'mesh' || (domain.shape !== 'box' && 'parts' in domain));
  const names = [...pieces.keys()];
  const faults: Diagnostic[] = [];
  // A file's notes say why a name that it has is no boundary.
  const unknown = (name: string) =>
    [
      `the domain has no boundary ${name}`,
      shape?.notes.find((note) => note.includes(`"${name}"`)) ?? suggestName(name, names, 'its boundaries'),
    ] as const;

  const given = new Map(
    Object.entries(conditions).map(([name, condition]) => [name, { condition, path: ['boundaries', name] }]),
  );
  for (const [name, { condition, path }] of [...given]) {
    if (name !== 'default' && !pieces.has(name)) faults.push(diagnose(path, ...unknown(name)));
    if (condition.type !== 'periodic' || (provisional && domain.shape === 'mesh')) continue;
    const partner = given.get(condition.with)?.condition ?? { type: 'periodic', with: name };
    if (!pieces.has(condition.with)) {
      faults.push(diagnose([...path, 'with'], ...unknown(condition.with)));
    } else if (
      name === 'default' ||
      name === condition.with ||
      partner.type !== 'periodic' ||
      partner.with !== name
    ) {
      faults.push(
        diagnose(
          [...path, 'with'],
          `${name} and ${condition.with} cannot be a periodic pair`,
          'Pair two named boundaries, and give the second no other condition.',
        ),
      );
    } else if (!given.has(condition.with)) {
      given.set(condition.with, { condition: partner, path });
    }
  }

  const fallback = given.get('default');
  // A boundary whose every curve or face has a condition under another name needs none of its own.
  const covering = new Map<string, string>();
  const uncovered = new Set<string>();
  for (const piece of piecesOf(shape)) {
    const cover = piece.names.find((name) => given.has(name));
    for (const name of piece.names) {
      if (cover === undefined) uncovered.add(name);
      else covering.set(name, cover);
    }
  }
  const defaulted = names.filter((name) => !given.has(name) && (!shape || uncovered.has(name)));
  if (!fallback && defaulted.length > 0 && !provisional) {
    faults.push(
      diagnose(
        ['boundaries'],
        `no condition is given for ${listOf(defaulted)}`,
        'Give each a condition, or add one for the rest: default: { type: wall }',
      ),
    );
  }
  if (faults.length > 0) throw new InputError(...faults);

  const boundaries = new Map<string, Boundary>();
  for (const [name, where] of pieces) {
    const entry =
      given.get(name) ?? (defaulted.includes(name) ? fallback : given.get(covering.get(name) ?? ''));
    if (entry)
      boundaries.set(name, { ...entry, named: given.has(name), pieces: where, patches: patches?.get(name) });
  }
  const notes =
    fallback && defaulted.length > 0
      ? [`The default condition (${fallback.condition.type}) applies to ${listOf(defaulted)}.`]
      : [];
  return { boundaries, notes };
}
