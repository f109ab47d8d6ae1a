import { main } from '@vcycle/cli';
import { version } from '../package.json';

process.exitCode = await main(process.argv.slice(2), { home: import.meta.url, version });
