import type { FieldName } from '@vcycle/core';

export const FIELDS: readonly FieldName[] = ['u', 'v', 'p', 'vorticity', 'streamfunction'];
export const TURBULENT_FIELDS: readonly FieldName[] = [...FIELDS, 'k', 'omega', 'epsilon', 'eddyViscosity'];
export const ON_REQUEST: readonly FieldName[] = ['shearRate'];
