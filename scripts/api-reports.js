// Compares each package's exports with its report in api/. With --write, it writes the reports.
// It also fails if a public signature names a type that no entry of its package exports.
import { mkdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { CompilerState, Extractor, ExtractorConfig, ExtractorLogLevel } from '@microsoft/api-extractor';
import { publishedPackages, ROOT } from './workspace.js';

const writing = process.argv.includes('--write');
const FORGOTTEN = 'ae-forgotten-export';
const silent = { default: { logLevel: ExtractorLogLevel.None } };

const entries = publishedPackages().flatMap(({ folder, manifest }) =>
  Object.entries(manifest.exports).flatMap(([path, target]) =>
    typeof target === 'string'
      ? []
      : { folder, name: path === '.' ? 'index' : path.slice(2), types: join(folder, target.types) },
  ),
);
const configs = entries.map(({ folder, name, types }) => {
  mkdirSync(join(folder, 'api'), { recursive: true });
  return ExtractorConfig.prepare({
    configObjectFullPath: undefined,
    packageJsonFullPath: join(folder, 'package.json'),
    configObject: {
      projectFolder: folder,
      mainEntryPointFilePath: types,
      newlineKind: 'lf',
      compiler: {
        overrideTsconfig: {
          compilerOptions: { target: 'ES2023', module: 'NodeNext', strict: true, types: [] },
          files: [types],
        },
      },
      apiReport: {
        enabled: true,
        reportFileName: name,
        reportFolder: join(folder, 'api'),
        reportTempFolder: join(ROOT, 'node_modules', '.cache', 'api'),
      },
      messages: {
        extractorMessageReporting: {
          ...silent,
          [FORGOTTEN]: { logLevel: ExtractorLogLevel.Warning, addToApiReportFile: false },
        },
        tsdocMessageReporting: silent,
      },
    },
  });
});

const compilerState = CompilerState.create(configs[0], {
  additionalEntryPoints: entries.map(({ types }) => types),
});

/** The names that the entries of a package export, by their declarations as the build writes them. */
const exportsOf = (/** @type {string} */ folder) =>
  entries
    .filter((entry) => entry.folder === folder)
    .flatMap(({ types }) => [...readFileSync(types, 'utf8').matchAll(/^export (?:type )?\{([^}]*)\}/gm)])
    .flatMap(([, list]) => list.split(',').map((item) => item.trim().split(' ').at(-1)));

for (const [k, config] of configs.entries()) {
  /** @type {string[]} */
  const unexported = [];
  const { apiReportChanged, errorCount } = Extractor.invoke(config, {
    compilerState,
    localBuild: writing,
    messageCallback(message) {
      message.handled = message.logLevel !== ExtractorLogLevel.Error;
      // The bundler and the extractor add a number to a name that clashes with another.
      const name = message.messageId === FORGOTTEN && /"(\w+?)(?:[_$]\d+)?"/.exec(message.text)?.[1];
      if (name) unexported.push(name);
    },
  });
  // The extractor sees one entry at a time, so it also names what another entry of the package exports.
  const exported = exportsOf(entries[k].folder);
  const forgotten = unexported.filter((name) => !exported.includes(name));
  if (forgotten.length > 0) {
    console.error(
      `${entries[k].types} names these in public signatures, and must export them: ${forgotten.join(', ')}`,
    );
    process.exitCode = 1;
  }
  if (errorCount === 0 && (writing || !apiReportChanged)) continue;
  console.error(
    `The exports of ${entries[k].types} differ from their report. If that is meant: npm run api -- --write`,
  );
  process.exitCode = 1;
}
