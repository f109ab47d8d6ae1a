export { extractField, makeMonotone, relax } from './gauss-seidel';
