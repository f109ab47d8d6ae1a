// Compares each package's exports with its report in api/. With --write, it writes the reports.
import { mkdirSync } from 'node:fs';
import { join } from 'node:path';
import { CompilerState, Extractor, ExtractorConfig, ExtractorLogLevel } from '@microsoft/api-extractor';
import { publishedPackages, ROOT } from './workspace.js';

const writing = process.argv.includes('--write');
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
        // A type that an export only mentions is part of the promise too.
        includeForgottenExports: true,
      },
      messages: { extractorMessageReporting: silent, tsdocMessageReporting: silent },
    },
  });
});

const compilerState = CompilerState.create(configs[0], {
  additionalEntryPoints: entries.map(({ types }) => types),
});
for (const [k, config] of configs.entries()) {
  const { apiReportChanged, errorCount } = Extractor.invoke(config, {
    compilerState,
    localBuild: writing,
    messageCallback: (message) => (message.handled = message.logLevel !== ExtractorLogLevel.Error),
  });
  if (errorCount === 0 && (writing || !apiReportChanged)) continue;
  console.error(
    `The exports of ${entries[k].types} differ from their report. If that is meant: npm run api -- --write`,
  );
  process.exitCode = 1;
}
