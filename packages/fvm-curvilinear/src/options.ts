export type Options = Readonly<{ multigrid: boolean; convection: 'second-order' | 'hybrid'; yPlus: number }>;
