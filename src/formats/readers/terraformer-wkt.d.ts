declare module '@terraformer/wkt' {
  import type { Geometry } from 'geojson';

  const wkt: { wktToGeoJSON(text: string): Geometry };
  export default wkt;
}
