// Fields marked "decision" are what the checker needs. It recomputes the others.

export interface PlannedStation {
  /** Decision. */
  siteId: string;
  /** The station's price and its site's cost; zero if it exists. */
  cost: number;
  /** Share of its power in use, 0 to 1. */
  powerShare: number;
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
}

export interface TestedPoint {
  siteId: string;
  /** Pilot SNR; null with no signal. */
  snrDb: number | null;
  covered: boolean;
}

export interface RadioPlan {
  stations: PlannedStation[];
  demands: ServedDemand[];
  testPoints: TestedPoint[];
  bandwidthUsedMHz: number;
  /** Share of the test points that are covered; 1 if there are none. */
  coverageRatio: number;
}
