import { launch } from '@vcycle/cli/launch';
import { version } from '../package.json';

process.exitCode = await launch(process.argv.slice(2), { home: import.meta.url, version });
