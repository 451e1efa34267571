// The numbers that make a scene run: a contact stiffness, a time step that is stable with it, and a calm start.
import { minus } from '../mesh/vectors.js';
import { dot } from '../morphology/algebra.js';
import { diameterOf } from './overlap.js';
import { massOf, reachOf, type Layout } from './placement.js';

/** In m/s². */
export const GRAVITY = 9.81;
export const FRICTION = 0.5;
export const STEPS = 1000;
/** Under the specimen's whole height, particles overlap by about this share of their size. */
const OVERLAP_UNDER_WEIGHT = 1e-3;
/**
 * The time step in units of √(m/k). A body with z contacts to its like is stable below 2/√(2z), so this allows 50 that
 * all push at its tips.
 */
export const STEP_SHARE = 0.2;
/**
 * Overlaps are eased for so many times √(m/k) of a typical particle, whose motion the drag then just stops. Heavier
 * ones creep apart, for which they take about 2 of these times for each time that they are as heavy.
 */
const EASING_TIME = { least: 15, perMassRatio: 6 };
/** A few specks make the time step tiny, and must not make the start take hours. */
const MOST_EASING_STEPS = 20_000;

export interface Dynamics {
  /** Of a contact, as force per overlap. */
  stiffness: number;
  /** The least mass that a push on any sphere meets, given that the body also turns. */
  leastMass: number;
  /** The median of the particles' masses. */
  typicalMass: number;
  typicalDiameter: number;
  timeStep: number;
  easingSteps: number;
}

const median = (values: number[]): number => Float64Array.from(values).sort()[values.length >> 1];

/** The stiffness is a start for the user, and so has few digits. */
const rounded = (value: number): number => Number(value.toPrecision(2));

/** For each body, the mass that a push at its tip meets. */
export function tipMasses(layout: Layout): number[] {
  return layout.bodies.map((body) => {
    const { mass, moments, reach } = layout.templates[body.template];
    return massOf(layout, body) / (1 + (mass * reach * reach) / Math.min(...moments));
  });
}

export function dynamicsOf(layout: Layout): Dynamics {
  const { bodies, box, templates } = layout;
  const typicalDiameter = median(bodies.map((body) => diameterOf(layout, body)));
  const masses = bodies.map((body) => massOf(layout, body));
  const typicalMass = median(masses);
  const heavyMass = dot(masses, masses) / masses.reduce((sum, mass) => sum + mass);
  const easingTime = Math.max(EASING_TIME.least, (EASING_TIME.perMassRatio * heavyMass) / typicalMass);
  const pressure = templates[0].density * GRAVITY * minus(box.high, box.low)[2];
  const stiffness = rounded((pressure * typicalDiameter) / OVERLAP_UNDER_WEIGHT);
  const leastMass = tipMasses(layout).reduce((least, mass) => Math.min(least, mass));
  const easingSteps = Math.ceil((easingTime * Math.sqrt(typicalMass / leastMass)) / STEP_SHARE);
  return {
    stiffness,
    leastMass,
    typicalMass,
    typicalDiameter,
    timeStep: STEP_SHARE * Math.sqrt(leastMass / stiffness),
    easingSteps: Math.min(MOST_EASING_STEPS, easingSteps),
  };
}

/** How far any sphere reaches from its body's centre. */
export const largestReach = (layout: Layout): number =>
  layout.bodies.reduce((most, body) => Math.max(most, reachOf(layout, body)), 0);
