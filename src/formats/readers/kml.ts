import { kmlWithFolders, type Folder, type Root } from '@tmcw/togeojson';
import { DOMParser, type Document } from '@xmldom/xmldom';
import { InputError } from '../../planning/input-error.js';
import { cleanText } from '../import/values.js';
import { assertWithin } from '../limits.js';
import { leftOut, stemOf, unreadable, type Remark, type SourceFeature, type SourceLayer } from '../source.js';
import type { FileContent } from './file-content.js';
import { describedFields } from './kml-description.js';

const STYLE_KEY =
  /^(style(Url|Hash|MapHash)|icon|label-|stroke|fill|visibility$|open$|coordinateProperties$)/;
const VERTEX = /^([-+]?(\d+\.?\d*|\.\d+)(e[-+]?\d+)?(,|$)){2,3}$/i;
const NOT_FEATURES = {
  NetworkLink: 'is a network link, and was not followed. Give its file too, if that is not here already',
  GroundOverlay: 'is a picture, and was left out',
  PhotoOverlay: 'is a picture, and was left out',
};

/** Forms that Google Earth takes and the parser does not: it would skip them with no word. */
function mended(text: string, fileName: string): string {
  const prefix = /<(\w+:)kml[\s>]/.exec(text)?.[1];
  const plain = prefix ? text.replace(new RegExp(`(</?)${prefix}`, 'g'), '$1') : text;
  const asFolders =
    plain.split(/<Document[\s>]/).length > 2 ? plain.replace(/(<\/?)Document(?=[\s>/])/g, '$1Folder') : plain;
  return asFolders.replace(/(<coordinates>)([^<]*)/g, (_, tag: string, list: string) => {
    const vertices = list
      .replace(/\s*,\s*/g, ',')
      .trim()
      .split(/\s+/)
      .filter(Boolean);
    const odd = vertices.find((vertex) => !VERTEX.test(vertex));
    if (odd)
      throw unreadable(
        fileName,
        `has the vertex "${cleanText(odd, 60)}", which is not a longitude, a latitude and maybe an altitude.`,
      );
    return tag + vertices.join(' ');
  });
}

function remarksOn(document: Document): Remark[] {
  return Object.entries(NOT_FEATURES).flatMap(([tag, fate]) =>
    [...document.getElementsByTagName(tag)].map((element) => {
      const [name, href] = ['name', 'href'].map((child) =>
        cleanText(element.getElementsByTagName(child)[0]?.textContent ?? '', 200),
      );
      return leftOut(`"${name || href}"${name && href ? ` (${href})` : ''} ${fate}.`);
    }),
  );
}

function propertiesOf(all: Record<string, unknown>, path: readonly string[]): Record<string, unknown> {
  const { description, ...rest } = all;
  const text =
    typeof description === 'object' ? (description as { value?: unknown } | null)?.value : description;
  const own = Object.entries(rest).filter(([key]) => !STYLE_KEY.test(key));
  return {
    ...(typeof text === 'string' && describedFields(text)),
    ...Object.fromEntries(own),
    ...(path.length > 1 && { folder: path.join('/') }),
  };
}

/** A layer for each folder. */
export function readKml(text: string, fileName: string): FileContent {
  assertWithin('features', text.split('<Placemark').length - 1, fileName);
  // Exporters often use a prefix, such as xsi, that they never declare.
  const xmlns = Object.fromEntries(
    [...text.matchAll(/[<\s](?!xml)([A-Za-z]\w*):[A-Za-z]/g)].map(([, prefix]) => [prefix, prefix]),
  );
  let document: Document, root: Root;
  try {
    document = new DOMParser({ onError() {}, xmlns }).parseFromString(mended(text, fileName), 'text/xml');
    root = kmlWithFolders(document);
  } catch (error) {
    throw error instanceof InputError
      ? error
      : unreadable(fileName, `is not well-formed KML: ${(error as Error).message.slice(0, 200)}`);
  }
  const layers: SourceLayer[] = [];
  const collect = ({ children }: Root | Folder, path: string[]): void => {
    const features: SourceFeature[] = [];
    for (const child of children) {
      if (child.type === 'folder' || child.properties?.['@geometry-type']) continue;
      features.push({
        row: features.length + 1,
        geometry: child.geometry,
        properties: propertiesOf(child.properties ?? {}, path),
      });
    }
    if (features.length > 0)
      layers.push({ name: path.join('/') || stemOf(fileName), parents: path, crs: 'EPSG:4326', features });
    for (const child of children)
      if (child.type === 'folder')
        collect(child, typeof child.meta.name === 'string' ? [...path, child.meta.name] : path);
  };
  collect(root, []);
  return { format: 'KML', layers, remarks: remarksOn(document) };
}
