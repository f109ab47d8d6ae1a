// The temperature of outlets, which holds only where fluid enters through them.
import { clamp } from '@vcycle/core';
import { areaOf } from './boundary-data';
import type { GridTables } from './grid-tables';
import { faceNumber } from './grid/records';
import { FaceFlow, ScalarFace } from './grid/tables';

/** It holds fully from this speed of inflow over a face's length, in typical units. So the range shrinks with the cells. */
const BACKFLOW_RANGE = 0.1;

/** Its functions take the temperature's table of `ScalarFace`. */
export function backflowTemperatures({ block, flow, scratch }: GridTables) {
  const faces = block.boundary.flatMap((face, number) => {
    if (!face.segment.condition?.backflowTemperature) return [];
    const range = (BACKFLOW_RANGE * flow.speed * face.length * areaOf(block, face)) / flow.length;
    const flux = FaceFlow.Flux * block.plane + faceNumber(block, face);
    return { record: number * ScalarFace.Count, flux, perFlux: -face.segment.sign / range, given: 0 };
  });
  return {
    /** Takes the temperatures from a table that has just been filled. */
    read(boundaryData: Float64Array): void {
      for (const face of faces) face.given = boundaryData[face.record + ScalarFace.Given];
    },
    /** Gives each a weight that goes from 0 to 1 with the inflow in the scratch planes. */
    apply(boundaryData: Float64Array): void {
      for (const { record, flux, perFlux, given } of faces) {
        const weight = clamp(perFlux * scratch.flow[flux], 0, 1);
        boundaryData[record + ScalarFace.DirichletWeight] = weight;
        boundaryData[record + ScalarFace.Given] = weight && given;
      }
    },
  };
}
