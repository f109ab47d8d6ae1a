// Plans a case with as few plugins loaded as will do, and names those to install if none will.
import {
  InputError,
  listOf,
  type Method,
  type Plan,
  planSolve,
  pluginSuits,
  type Problem,
  type Team,
} from '@vcycle/core';
import { type InstalledPlugin, pluginsFor } from './installed';
import { loadPlugin } from './load';

/** The official plugins, by name, in JSON. The build fills it in from their manifests. */
declare const OFFICIAL_PLUGINS: string;

export interface PluginRequest {
  /** Where the case's own plugins are looked for. */
  readonly folder: string;
  readonly home?: string;
  /** Methods beside the installed ones. */
  readonly methods: readonly Method[];
  /** Whether to ask every plugin, even those that do not suit the case. */
  readonly all?: boolean;
  readonly team?: Team;
}

function withAdvice(error: InputError, problem: Problem, installed: readonly InstalledPlugin[]): InputError {
  const official = JSON.parse(OFFICIAL_PLUGINS) as Record<string, Parameters<typeof pluginSuits>[0]>;
  const missing = Object.keys(official).filter(
    (name) => pluginSuits(official[name], problem) && installed.every((plugin) => plugin.name !== name),
  );
  if (missing.length === 0) return error;
  const { method } = problem.solve;
  const suggestion = `npm install ${missing[0]}`;
  if (method !== 'auto') {
    const message = `the method ${method} is in the package ${missing[0]}, which is not installed`;
    return new InputError(problem.diagnose(['solve', 'method'], message, suggestion));
  }
  const message = `Cases of this kind are solved by the package ${listOf(missing, 'or')}. To install ${missing.length > 1 ? 'the first' : 'it'}:`;
  return new InputError(...error.diagnostics, { message, suggestion });
}

export async function planWithPlugins(problem: Problem, request: PluginRequest): Promise<Plan> {
  const installed = pluginsFor(problem, request.folder, request.home);
  const methodsOf = async (plugins: InstalledPlugin[]) => [
    ...request.methods,
    ...(await Promise.all(plugins.map(loadPlugin))).flat(),
  ];
  const suited = installed.filter((plugin) => request.all || pluginSuits(plugin, problem));
  if (suited.length < installed.length) {
    const methods = await methodsOf(suited);
    try {
      return await planSolve(problem, methods, request.team);
    } catch (error) {
      // A refusal gives every method's reason, and names those that can.
      if (!(error instanceof InputError)) throw error;
    }
  }
  return planSolve(problem, await methodsOf(installed), request.team).catch((error: unknown) => {
    throw error instanceof InputError ? withAdvice(error, problem, installed) : error;
  });
}
