export { acceptedCases, type Check, type ConformanceOptions, methodConformance } from './conformance';
export { type Manufactured, manufacturedFlow, type ManufacturedOptions } from './manufactured';
export { checkJacobian, checkTransfer } from './parts';
