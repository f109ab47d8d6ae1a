// Follows the README, and the pages of the manual that need Gmsh, exactly as they are written.
import { it } from 'vitest';
import { follow, needsGmsh } from '../scripts/manual/follow';
import { manualPages } from '../scripts/manual/pages';

it.each(manualPages().filter((page) => page.path === 'README.md' || needsGmsh(page)))(
  '$path can be followed as written, and shows what vcycle prints',
  (page) => follow(page, 'as written'),
);
