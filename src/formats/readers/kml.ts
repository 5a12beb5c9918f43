import { kmlWithFolders, type Folder, type Root } from '@tmcw/togeojson';
import { DOMParser } from '@xmldom/xmldom';
import { getOrAdd } from '../../planning/collections.js';
import { assertWithin } from '../limits.js';
import { stemOf, unreadable, type SourceFeature, type SourceFile, type SourceLayer } from '../source.js';
import { xmlText } from './xml.js';

const STYLE_KEY =
  /^(style(Url|Hash|MapHash)|icon|label-|stroke|fill|visibility$|open$|coordinateProperties$)/;

/** A layer for each folder. Network links are not followed. */
export function readKml(file: SourceFile): SourceLayer[] {
  const text = xmlText(file);
  assertWithin('features', text.split('<Placemark').length - 1, file.name);
  let root: Root;
  try {
    root = kmlWithFolders(new DOMParser({ onError() {} }).parseFromString(text, 'text/xml'));
  } catch (error) {
    throw unreadable(file.name, `is not well-formed KML: ${(error as Error).message.slice(0, 200)}`);
  }
  const layers = new Map<string, SourceFeature[]>();
  const collect = ({ children }: Root | Folder, name: string): void => {
    for (const child of children) {
      if (child.type === 'folder')
        collect(child, typeof child.meta.name === 'string' ? child.meta.name : name);
      if (child.type === 'folder' || child.properties?.['@geometry-type']) continue;
      const entries = Object.entries(child.properties ?? {}) as [string, unknown][];
      // An HTML description repeats the data as a table, for Google Earth's balloons.
      const own = entries.filter(
        ([key, value]) => !STYLE_KEY.test(key) && !(key === 'description' && typeof value === 'object'),
      );
      const features = getOrAdd(layers, name, () => []);
      features.push({
        row: features.length + 1,
        geometry: child.geometry,
        properties: Object.fromEntries(own),
      });
    }
  };
  collect(root, stemOf(file.name));
  return [...layers].map(([name, features]) => ({ name, crs: 'EPSG:4326', features }));
}
