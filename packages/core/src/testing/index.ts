export { acceptedCases, type Check, type ConformanceOptions, methodConformance } from './conformance';
export { type Manufactured, manufacturedFlow } from './manufactured';
export { checkJacobian, checkTransfer } from './parts';
