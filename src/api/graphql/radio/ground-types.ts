import { Float, ObjectType } from 'type-graphql';
import { pathProfileSchema } from '../../../planning/radio/path-profile.js';
import { antennaPatternSchema } from '../../../planning/scenario/antenna-pattern.js';
import { Text, Typed, Whole } from '../common/fields.js';
import { classFrom } from '../common/from-schema.js';

export const PathProfileType = classFrom(
  pathProfileSchema,
  'PathProfile',
  'output',
  'The ground between two sites, and the link budget from the first to the second.',
);
export const AntennaPatternType = classFrom(
  antennaPatternSchema,
  'AntennaPattern',
  'output',
  "An antenna's measured pattern.",
);

@ObjectType('TerrainGrid', {
  description: 'The heights that were kept from elevation rasters whose cells line up.',
})
export class TerrainGridType {
  @Text('The files that it was cut from.') source!: string;
  @Whole('Its width, in cells.') columns!: number;
  @Whole('Its height, in cells.') rows!: number;
  @Typed(() => [Float], 'West, south, east and north: in WGS 84, or in metres for `local`.') box!: number[];
}

@ObjectType({ description: "Addresses of a plan's signal maps." })
export class SignalLinks {
  @Text(
    "The TileJSON of the best server's total power over the band, at the terminal and after the shadow margin.",
  )
  signal: string;
  @Text('The TileJSON of the SINR.') sinr: string;
  @Text('The TileJSON of the best server.') server: string;
  @Text('The TileJSON of the RSRP: that power in one subcarrier.') rsrp: string;
  @Text('The TileJSON of the downlink speed, which marks where a speed that is sold is not reached.')
  speed: string;
  @Text(
    'All these and the uplink speed as the bands of a GeoTIFF. Add ?cellM=10 to choose the size of its cells.',
  )
  geoTiff: string;

  constructor(origin: string, planId: string) {
    [this.signal, this.sinr, this.server, this.rsrp, this.speed] = [
      'signal',
      'sinr',
      'server',
      'rsrp',
      'speed',
    ].map((layer) => `${origin}/tiles/plans/${planId}/${layer}`);
    this.geoTiff = `${origin}/exports/plans/${planId}.tif`;
  }
}
