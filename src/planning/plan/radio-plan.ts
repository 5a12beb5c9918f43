// Fields marked "decision" are what the checker needs. It recomputes the others.

export interface PlannedStation {
  /** Decision. */
  siteId: string;
  /** The station's price and its site's cost; zero if it exists. */
  cost: number;
  /** Share of its power in use, 0 to 1. */
  powerShare: number;
  /** Null when the area is not divided. */
  section: string | null;
}

export interface StationService {
  /** Decision. */
  stationId: string;
  /** Decision: the share of the station's power that this demand gets, above 0 and up to 1. */
  powerShare: number;
  powerDbm: number;
}

export interface ServedDemand {
  /** Decision. */
  siteId: string;
  /** After growth. */
  demandMbps: number;
  /** Decision. */
  bandwidthMHz: number;
  /** Decision. Empty only for a demand of zero. */
  servedBy: StationService[];
  /** Null with no signal. */
  snrDb: number | null;
  /** In bit/s/Hz. */
  spectralEfficiency: number;
  rateMbps: number;
  section: string | null;
  /** How far the stations of other sections would lower its SNR. The plan does not allow for this. */
  interferenceDb: number;
}

export interface TestedPoint {
  siteId: string;
  /** Pilot SNR; null with no signal. */
  snrDb: number | null;
  covered: boolean;
}

export interface PlannedSection {
  name: string;
  stationCount: number;
  demandCount: number;
  bandwidthUsedMHz: number;
  /** What the same power shares would need if other sections' signals counted as noise. */
  bandwidthWithInterferenceMHz: number;
  worstInterferenceDb: number;
  coverageRatio: number;
}

export interface RadioPlan {
  /** Empty when the area is not divided. */
  sections: PlannedSection[];
  stations: PlannedStation[];
  demands: ServedDemand[];
  testPoints: TestedPoint[];
  /** In the fullest section. */
  bandwidthUsedMHz: number;
  /** Share of the test points that are covered; 1 if there are none. */
  coverageRatio: number;
}
