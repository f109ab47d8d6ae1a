// Optional members of the plugin contract that have been renamed. Core reads each through this file, so that a
// plugin that sets the earlier name is still honoured.
/* eslint-disable @typescript-eslint/no-deprecated */
import type { Convergence, Discretisation, GridReport, GridSystem } from './method';
import type { BoundaryPoint, Snapshot, Solution } from './solution';

export const isSuperlinear = (system: GridSystem) => system.superlinear ?? system.swift ?? false;

export const errorHalfLifeOf = (system: GridSystem) => system.errorHalfLife ?? system.slowness ?? 0;

export const hasSolutionView = (system: GridSystem) =>
  system.solutionView !== undefined || system.glimpse !== undefined;

/** The state as it is now, without a copy if the system offers that. */
export const viewOf = (system: GridSystem) =>
  system.solutionView?.() ?? system.glimpse?.() ?? system.solution();

export const isUnrecoverable = (report: GridReport) => report.unrecoverable ?? report.hopeless;

export const isKnownToConverge = (convergence: Convergence) =>
  convergence.knownToConverge ?? convergence.certain;

export const takesWarmStart = (discretisation: Discretisation) =>
  discretisation.warmStart !== undefined || discretisation.borrow !== undefined;

export const warmStartFrom = (discretisation: Discretisation, snapshot: Snapshot) =>
  discretisation.warmStart?.(snapshot) ?? discretisation.borrow?.(snapshot);

export const loadCorrectionAt = (solution: Solution, point: BoundaryPoint) =>
  solution.loadCorrection?.(point) ?? solution.hiddenLoad?.(point);
