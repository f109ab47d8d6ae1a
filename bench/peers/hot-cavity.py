"""Heuveline's experiment E3 in FEniCSx: Taylor-Hood quadrilaterals on a wall-graded mesh, Newton with UMFPACK,
continuation at degree 2 only, and the heat flow from the reactions.

/usr/bin/python3 hot-cavity.py CELLS DEGREE   (Debian's package python3-dolfinx)
Run it once before timing: the first run compiles the forms.
"""
import sys

import numpy as np
import ufl
from dolfinx import fem, mesh
from dolfinx.fem import petsc
from mpi4py import MPI
from petsc4py import PETSc

cells, degree = int(sys.argv[1]), int(sys.argv[2])
RA, PR, EPS, S = 1e6, 0.71, 0.6, 110.5 / 600
DIRECT = {"ksp_type": "preonly", "pc_type": "lu", "pc_factor_mat_solver_type": "umfpack"}

square = mesh.create_unit_square(MPI.COMM_WORLD, cells, cells, mesh.CellType.quadrilateral)
points = square.geometry.x
points[:, :2] = 0.5 + 0.5 * np.tanh(2 * (2 * points[:, :2] - 1)) / np.tanh(2)
facets = lambda test: mesh.locate_entities_boundary(square, 1, test)
walls, hot, cold = facets(lambda x: x[0] < 2), facets(lambda x: x[0] < 1e-9), facets(lambda x: x[0] > 1 - 1e-9)
nu, pressure, zero = (fem.Constant(square, PETSc.ScalarType(value)) for value in (1, 1, 0))


def solve(k, start, steps):
    scalar = lambda order: ufl.FiniteElement("Q", square.ufl_cell(), order)
    space = fem.FunctionSpace(square, ufl.MixedElement([scalar(k), scalar(k), scalar(k), scalar(k - 1)]))
    state = fem.Function(space)
    for n in range(4):
        if start is not None:
            state.sub(n).interpolate(start.sub(n).collapse())
        elif n == 2:
            state.sub(n).interpolate(lambda x: 1 + EPS * (1 - 2 * x[0]))
    dofs = lambda n, where: fem.locate_dofs_topological(space.sub(n), 1, where)
    fixed = [fem.dirichletbc(zero, dofs(n, w), space.sub(n)) for n, w in ((0, walls), (1, walls), (2, hot), (2, cold))]
    (ux, uy, T, p), (vx, vy, s, q) = ufl.split(state), ufl.TestFunctions(space)
    u, v, rho, mu = ufl.as_vector([ux, uy]), ufl.as_vector([vx, vy]), pressure / T, nu * T * ufl.sqrt(T) * (1 + S) / (T + S)
    dx = ufl.dx(metadata={"quadrature_degree": 2 * k + 1})
    stress = mu * (2 * ufl.sym(ufl.grad(u)) - 2 / 3 * ufl.div(u) * ufl.Identity(2))
    equations = (rho * ufl.dot(ufl.grad(u) * u, v) + ufl.inner(stress, ufl.grad(v)) - p * ufl.div(v)
                 + (rho - pressure) / (2 * EPS) * vy - q * ufl.div(u / T) - 1e-6 * p * q
                 + rho * ufl.dot(u, ufl.grad(T)) * s + mu / PR * ufl.dot(ufl.grad(T), ufl.grad(s))) * dx
    step = petsc.LinearProblem(ufl.derivative(equations, state), -equations, fixed, petsc_options=DIRECT)
    mass = fem.form(1 / T * dx)
    indices = space.sub(2).collapse()[1]
    for ra, tolerance in steps:
        nu.value = np.sqrt(PR / ra)
        for _ in range(20):
            change = step.solve().x.array
            state.x.array[:] += change
            pressure.value = 1 / fem.assemble_scalar(mass)
            if np.sqrt(np.mean(change[indices] ** 2)) < tolerance:
                break
        else:
            sys.exit("Newton did not converge")
    return state, -petsc.assemble_vector(step.L).array[dofs(2, hot)].sum() * PR / nu.value / (2 * EPS)


flow, nusselt = solve(2, None, [(ra, 0.05) for ra in (2e3, 2e4, 1.5e5)] + [(RA, 3e-3)])
flow, nusselt = solve(degree, flow, [(RA, 3e-5)])
print("unknowns", flow.x.array.size, "Nu", nusselt)
