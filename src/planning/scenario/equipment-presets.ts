// Typical equipment, and no vendor's. A preset is written out into a scenario, so no plan depends on this table.
import { z } from 'zod';
import type { WrittenParameters } from './parameters/index.js';

export const EQUIPMENT_NAMES = ['fixed-wireless', 'indoor-gateway', 'mobile', 'generic'] as const;
export type EquipmentName = (typeof EQUIPMENT_NAMES)[number];

export const equipmentNameSchema = z.enum(EQUIPMENT_NAMES).meta({
  title: 'Equipment',
  description:
    'A preset of typical equipment. FIXED_WIRELESS has antennas on roofs, INDOOR_GATEWAY routers behind a wall, and MOBILE handsets outdoors. GENERIC has three fixed sectors and the default radio.',
});

export type Preset = Required<Pick<WrittenParameters, 'radio' | 'wcn'>>;

interface Service {
  terminalHeightM: number;
  terminal: Preset['radio']['terminal'];
  wcn: Pick<Preset['wcn'], 'minDownlinkMbps' | 'minUplinkMbps' | 'coverageRatio' | 'cooperation'>;
}

/** Hata's term for the height of a mast. */
const LOW_MAST_DB_PER_DECADE = 13.8;
/** 3GPP TS 38.306 gives a layer 584 Mbit/s in 100 MHz. */
const LAYER_EFFICIENCY = 5.8;
/** An antenna and its radio unit. The station's own price is then that of its cabinet, baseband and power. */
const SECTOR_COST = 4000;
/** One height only, since each has its own path losses to work out. */
const TALLER_MAST = { heightM: 25, cost: 15_000 };

/** 5G under TDD at 3.5 GHz, from up to three aimed sectors. */
function midBand({ terminalHeightM, terminal, wcn }: Service): Preset {
  return {
    radio: {
      propagation: { frequencyMHz: 3500, lowMastDbPerDecade: LOW_MAST_DB_PER_DECADE, terminalHeightM },
      bandwidthMHz: 100,
      downlinkShare: 0.74,
      stationPowerDbm: 49,
      antennaGainDb: 17,
      antenna: { sectors: 3 },
      layers: 2,
      maxSpectralEfficiency: LAYER_EFFICIENCY,
      minSinrDb: -7,
      terminal,
    },
    wcn: {
      spectrum: 'REUSED',
      sectorCost: SECTOR_COST,
      aiming: { azimuthStepDeg: 10, minSeparationDeg: 90, tiltsDeg: [0, 2, 4, 6, 8, 10, 12] },
      masts: [TALLER_MAST],
      ...wcn,
    },
  };
}

export const EQUIPMENT_PRESETS: Record<EquipmentName, Preset> = {
  // The FCC asks fixed-wireless filers for receivers at 4 to 7 m, and funds 100/20 Mbit/s.
  'fixed-wireless': midBand({
    terminalHeightM: 6,
    terminal: { gainDb: 14, beamwidthDeg: 45, powerDbm: 23, cost: 400 },
    wcn: { minDownlinkMbps: 100, minUplinkMbps: 20, coverageRatio: 0, cooperation: false },
  }),
  // The wall is the median of ITU-R P.2109 for a traditional building.
  'indoor-gateway': midBand({
    terminalHeightM: 1.5,
    terminal: { gainDb: 3, entryLossDb: 15.7, powerDbm: 26, cost: 150 },
    wcn: { minDownlinkMbps: 50, minUplinkMbps: 2, coverageRatio: 0, cooperation: false },
  }),
  mobile: midBand({
    terminalHeightM: 1.5,
    terminal: { gainDb: 0, powerDbm: 23 },
    wcn: { coverageRatio: 0.95, cooperation: true },
  }),
  generic: { radio: { antenna: { sectors: 3 } }, wcn: { spectrum: 'REUSED' } },
};

/** For people. */
export const EQUIPMENT_SUMMARIES: Record<EquipmentName, string> = {
  'fixed-wireless': 'aimed sectors at 3.5 GHz, and an antenna on each roof that gets 100/20 Mbit/s',
  'indoor-gateway': 'aimed sectors at 3.5 GHz, and a router indoors that gets 50/2 Mbit/s',
  mobile: 'aimed sectors at 3.5 GHz, and handsets outdoors that are covered at 95% of the test points',
  generic: 'three fixed sectors, and a receiver at 1.5 m with one layer',
};
