import type { Problem } from './problem';

/** Notes on keys that are allowed, but change nothing in this case, so that a user who counts on them is told. */
export function idleKeyNotes({ physics, conditions }: Pick<Problem, 'physics' | 'conditions'>): string[] {
  const notes = [];
  if (physics.model === 'incompressible' && physics.heat?.expansion && !physics.heat.gravity)
    notes.push('physics.heat.expansion has no effect without gravity.');
  const turbulent = 'turbulence' in physics && physics.turbulence !== undefined;
  for (const [name, condition] of Object.entries(conditions)) {
    if (condition.type !== 'inlet') continue;
    if (condition.velocity && condition.meanVelocity !== undefined)
      notes.push(`The meanVelocity of ${name} has no effect beside its velocity.`);
    if (condition.turbulence && !turbulent)
      notes.push(`The turbulence of ${name} has no effect without physics.turbulence.`);
  }
  return notes;
}
