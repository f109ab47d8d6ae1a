// Names the formats that are not read, so that a refusal says what the file is and how to convert it.

const MESHIO = 'Convert it to Gmsh, as with: meshio convert --output-format gmsh22 FILE mesh.msh';
const GMSH = 'Open it in Gmsh, name the boundaries as physical groups, and save the mesh as .msh.';
const CAD = 'It has no cells. Mesh it in Gmsh, and save that as .msh.';
const EXPORT = 'Export the mesh as Gmsh, SU2 or formatted Plot3D from the program that made it.';

type Format = readonly [name: string, advice: string, content?: RegExp, extension?: RegExp];

/** The first that matches wins. `content` is tried on the start of the file, one character to a byte. */
const FORMATS: readonly Format[] = [
  ['a Git LFS pointer', 'Fetch the file itself with: git lfs pull', /^version https:\/\/git-lfs/],
  ['a web page in HTML', 'Download the raw file.', /^\s*<(!doctype html|html)/i],
  ['a compressed file', 'Unpack it first.', /^(.\x8b[\b]|BZh\d1AY|\xfd7zXZ|7z\xbc\xaf|\(\xb5\/\xfd)/],
  ['a spreadsheet', 'Save the coordinates as CSV.', /^(PK[^]*(xl\/|opendocument)|\xd0\xcf.\xe0)/],
  ['a ZIP archive', 'Unpack it first.', /^PK[^ -~]{2}/],
  ['a Fluent mesh', EXPORT, /^\s*\(\d+\s+[("\d]/, /\.(cas|msh\.h5|cas\.h5)$/],
  ['a CGNS file', GMSH, /^.{4}ADF Database|^\x89HDF[^]*CGNS/, /\.cgns$/],
  ['an OpenFOAM file', EXPORT, /^\s*FoamFile\s*(\{|$)/m, /\.(open)?foam$/],
  ['a VTK file', MESHIO, /^# vtk DataFile|<VTKFile/i, /\.p?vt[kupsm]$/],
  ['an STL surface', CAD, /^\s*solid\b.*\s+facet\b/i, /\.stl$/],
  ['a STEP model', CAD, /^\s*ISO-10303-21/],
  ['an IGES model', CAD, /^.{72}S[ 0]{6}1\s/, /\.ige?s$/],
  ['an OpenCASCADE BREP model', CAD, /^CASCADE Topology/m],
  ['a DXF drawing', CAD, /^\s*0\s+SECTION\s+2\s/m, /\.dxf$/],
  [
    'a Gmsh script',
    'Mesh it first, with: gmsh -2 FILE, or in 3D: gmsh -3 FILE',
    /^\s*(SetFactory\s*\(|(Point|Rectangle)\s*\(\w+\)\s*=\s*\{)/m,
    /\.geo$/,
  ],
  ['a Gambit neutral file', EXPORT, /^\*\* GAMBIT NEUTRAL/m],
  ['an Abaqus or LS-DYNA mesh', MESHIO, /^\*node\s*(,|$)/im, /\.inp$/],
  ['a Nastran mesh', GMSH, /^(BEGIN BULK|GRID[*, ]\s*\d)/m, /\.(bdf|nas)$/],
  ['an I-deas universal file', GMSH, /^\s*-1\s+(151|164|2411|2420)\s*[\r\n]/, /\.unv$/],
  ['a Medit mesh', GMSH, /^\s*MeshVersionFormatted/m, /\.meshb$/],
  ['a Netgen mesh', MESHIO, /^mesh3d\s+dimension/m],
  ['a COMSOL mesh', EXPORT, /^# Created by COMSOL/, /\.mph(txt|bin)?$/],
  ['an XDMF file', MESHIO, /<Xdmf/],
  ['a DOLFIN XML mesh', MESHIO, /<dolfin/],
  ['a PLY surface', MESHIO, /^ply\s+format/],
  ['an OFF surface', MESHIO, /^OFF\s+(#.*\s+)*\d+ \d+ \d+/],
  ['a Wavefront OBJ surface', MESHIO, /^v( +\S+){3}\s+v /m],
  ['a Tecplot mesh', MESHIO, /^#!TDV|^\s*ZONE\b[^]{0,200}\b(FEPOINT|FEBLOCK|FETRI|FEQUAD)/im, /\.(plt|tec)$/],
  ['an Exodus or NetCDF file', MESHIO, /^CDF[^ -~]/, /\.(e|exo|ex2)$/],
  ['a MED file', GMSH, undefined, /\.r?med$/],
  ['a UGRID mesh', MESHIO, undefined, /\.ugrid$/],
  ['a mesh of the program Triangle', EXPORT, undefined, /\.(node|ele|poly)$/],
];

/** Formats with no signature, which show only in their layout. */
function formatByLayout(bytes: Uint8Array, head: string): Format | undefined {
  if (head.startsWith('\x89HDF')) return ['an HDF5 file (CGNS, MED or Fluent)', EXPORT];
  // Counts of nodes, triangles and edges; a line for each node, with its label; and then the triangles.
  const lines = head.split(/\s*\n\s*/, 4);
  if (
    lines.length === 4 &&
    lines.every((line, k) => (k ? /^\S+ \S+ \d{1,3}$/ : /^\d+ \d+ ([3-9]|\d\d+)$/).test(line))
  )
    return ['a FreeFEM mesh', EXPORT];
  if (bytes.length <= 84) return undefined;
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  if (bytes.length === 84 + 50 * view.getUint32(80, true)) return ['an STL surface', CAD];
  // It begins with small whole numbers: the lengths of Fortran's records, and the counts.
  const counts = (little: boolean) => [0, 4, 8].map((offset) => view.getUint32(offset, little));
  if ([true, false].some((little) => counts(little).every((count) => count > 0 && count < 2 ** 16)))
    return ['an unformatted (binary) Plot3D grid', 'Export it as formatted text.'];
  return undefined;
}

/** What a file is, if its format is not read. Its name and its layout count only once it has `failed` to be read. */
export function foreignFormat(bytes: Uint8Array, file: string | undefined, failed: boolean) {
  const head = String.fromCharCode(...bytes.subarray(0, 8192));
  const format = failed
    ? (FORMATS.find(([, , , extension]) => extension?.test(file?.toLowerCase() ?? '')) ??
      formatByLayout(bytes, head))
    : FORMATS.find(([, , content]) => content?.test(head));
  return format && { message: `this is ${format[0]}, which is not read`, suggestion: format[1] };
}
