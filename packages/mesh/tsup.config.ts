import { packageBuild } from '../../scripts/package-build';

const entry = {
  index: 'src/index.ts',
  triangles: 'src/triangles/index.ts',
  solid: 'src/solid/index.ts',
  lagrange: 'src/solid/lagrange.ts',
  meshing: 'src/meshing/index.ts',
};

export default packageBuild({
  entry,
  documented: entry,
  esbuildOptions: (options) => (options.mainFields = ['module', 'main']),
});
