// A sentence for each figure, by its label.

const OF_MESHES = {
  Faces: 'The number of triangles.',
  Segments: 'The number of straight sides.',
  'Area CV': 'The standard deviation of the face areas over their mean: 0 if all are equal.',
  'Length CV': 'The standard deviation of the segment lengths over their mean: 0 if all are equal.',
  'Smallest angle': 'The sharpest corner anywhere; solvers suffer from very small ones.',
  'Mean smallest angle': 'The mean of the smallest angle of each face: 60° if all are equilateral.',
  'Largest angle': 'The bluntest corner of any face; near 180° a triangle is almost a line.',
  'Mean circumradius': 'The circle through the corners of a face, against its edges: 1 if it is equilateral.',
  Area: 'The area of the surface, or that within the outline, in the units of the input.',
  Volume: 'The volume within the surface, in the units of the input.',
  Perimeter: 'The length of the outline, in the units of the input.',
  'Rim length': 'The length of the open boundary, in the units of the input.',
  'Area change': 'How much area the result gained or lost; some loss comes from smoothing out noise.',
  'Volume change': 'How much volume the result gained or lost.',
  'Perimeter change': 'How much longer or shorter the result is than the input.',
  'Rim length change': 'How much longer or shorter the boundary of the result is.',
  'RMS distance': "The typical distance between result and input, over the diagonal of the input's box.",
  'Largest distance': "The greatest distance between result and input, over the diagonal of the input's box.",
  Route: 'Whether the mesh was taken from the harmonic series, begun on it, or made on the input itself.',
  Degree: 'The highest degree of the harmonic series, and the domain that it is a function on.',
  'Fit error': "The typical distance between the series and the input, over the diagonal of the input's box.",
  Unit: 'The unit of all lengths, as the file states it.',
  Time: 'How long the work took in this browser.',
};

const OF_SHAPES = {
  'Equivalent diameter': 'The diameter of the sphere with the same volume, or of the circle with the same area.',
  Elongation: 'The middle axis over the longest: 1 if it is not elongated.',
  Flatness: 'The shortest axis over the middle one: 1 if it is not flat.',
  Sphericity: "The area of the sphere with the same volume, over the particle's: 1 for a sphere.",
  Circularity: "The perimeter of the circle with the same area, over the outline's: 1 for a circle.",
  Planarity: 'The area that the surface covers when seen from above, over its own: 1 if it is flat.',
  'RMS height': 'The typical distance of the surface from its best plane.',
  'Centre of mass': 'Where the particle balances, in the coordinates of the input.',
  'Semi-axes': 'Half the axes of the ellipsoid whose mass is spread in the same way, longest first.',
  'Longest axis': 'The direction in which the particle is longest.',
  'Principal moments': 'The moments of inertia about the principal axes, at unit density.',
  'Spectrum slope': 'How quickly detail fades as the degree rises: the steeper, the smoother.',
  'Fractal dimension': 'A measure of roughness, which exists only if the Hurst exponent lies between 0 and 1.',
};

const OF_CLUMPS = {
  Spheres: 'The number of spheres; one that would add nothing is left out.',
  Bonds: 'The number of pairs of spheres that touch.',
  Radii: 'The radii of the smallest and the largest sphere, in the units of the input.',
  'Intersection over union':
    'The volume that clump and particle share, over the volume that either fills: 1 is perfect.',
  'Particle volume': 'The volume of the true particle, from which a solver should take its mass.',
  'Volume error': 'How much more or less volume the spheres fill than the particle, where overlaps count once.',
  'Centre error': "The distance between the two centres of mass, over the diagonal of the input's box.",
  'Moment errors': "How far the clump's three moments of inertia are from the particle's, from the least up.",
};

const OF_ASSEMBLIES = {
  Particles: 'The number of particles; one that the box cuts into pieces counts once for each.',
  Shapes: 'The number of different shapes that the particles are copies of.',
  'Sieve sizes': 'The sides of the square openings that the smallest and the largest particle just pass.',
  Fraction: 'The share of the container that the particles fill.',
  'Least gap': 'No two particles are nearer to each other than this.',
  'Share of particles': 'How much of the box the particles fill.',
  'Share of pores': 'How much of the box the voids inside particles take.',
  'Share of ITZ': 'How much of the box the shells round the particles take.',
  'Share of matrix': 'How much of the box is left between the particles.',
  Pores: 'The number of voids inside particles.',
  Box: 'The sides of the box that the model fills, in the units of the input.',
  'Element size': 'The length of the edges of the elements on the box.',
  'Particles moved': 'So many were changed a little, to open the gaps and to keep the shares.',
};

export const EXPLANATIONS = { ...OF_MESHES, ...OF_SHAPES, ...OF_CLUMPS, ...OF_ASSEMBLIES };

/** The label of a figure. Each has its sentence. */
export type Label = keyof typeof EXPLANATIONS;
