import { writeFileSync } from 'node:fs';
import { packageBuild } from '../../scripts/package-build';
import { caseJsonSchema } from './src/case/json-schema';

const documented = {
  index: 'src/index.ts',
  'box-flow': 'src/box-flow/index.ts',
  model: 'src/model/index.ts',
  testing: 'src/testing/index.ts',
};

export default packageBuild({
  entry: {
    ...documented,
    'host-node': 'src/runtime/host/node.ts',
    'host-web': 'src/runtime/host/web.ts',
    'node-worker': 'src/runtime/host/node-worker.ts',
    'web-worker': 'src/runtime/host/web-worker.ts',
  },
  documented,
  onSuccess() {
    writeFileSync('dist/case.schema.json', JSON.stringify(caseJsonSchema()));
    return Promise.resolve();
  },
});
