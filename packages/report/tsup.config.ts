import { packageBuild } from '../../scripts/package-build';

const entry = { index: 'src/index.ts', mesh: 'src/mesh-files.ts', preview: 'src/preview.ts' };

export default packageBuild({ entry, documented: entry });
