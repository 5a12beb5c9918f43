import { Map as MapLibre, NavigationControl, ScaleControl, setWorkerUrl, type PointLike } from 'maplibre-gl';
import workerUrl from 'maplibre-gl/dist/maplibre-gl-worker.mjs?worker&url';
import 'maplibre-gl/dist/maplibre-gl.css';
import { useEffect, useRef, useState, type ReactNode } from 'react';
import { authorization, problemsOf, request } from '../../common/api';
import type { Overlay } from '../data';
import { go } from '../place';
import { BackdropCard, shownChoice, useRaster, type BackdropLinks } from './backdrop';
import { Legend } from './legend';
import { ICON_PIXEL_RATIO, iconOf, lookOfIcon, LOOKS, type Look } from './looks';
import { mapStyle, onMap, type BaseMap, type TileJson } from './map-style';

setWorkerUrl(workerUrl);

const CLICK_REACH_PX = 5;
const LEGEND_WIDTH_PX = 150;
const FOCUS_ZOOM = 17;

interface Props {
  /** The view is fitted to the data when this changes. */
  areaKey?: string;
  inventory?: string;
  plan?: string;
  backdrop: BackdropLinks;
  isLocal: boolean;
  overlay: Overlay;
}

function siteAt(map: MapLibre, { x, y }: { x: number; y: number }): string | undefined {
  const box: [PointLike, PointLike] = [
    [x - CLICK_REACH_PX, y - CLICK_REACH_PX],
    [x + CLICK_REACH_PX, y + CLICK_REACH_PX],
  ];
  // A sector's icon is large, and would hide the demands under it from the pointer.
  const hits = map
    .queryRenderedFeatures(box)
    .filter(({ properties, sourceLayer }) => properties.siteId && sourceLayer !== 'cells');
  return (hits.find(({ sourceLayer }) => sourceLayer === 'stations') ?? hits[0])?.properties.siteId as
    string | undefined;
}

function createMap(container: HTMLElement, onLegend: (looks: Look[]) => void): MapLibre {
  const map = new MapLibre({
    container,
    dragRotate: false,
    fadeDuration: 0,
    attributionControl: { compact: false },
    // The token goes to this server alone, never to a base map's.
    transformRequest: (url) => ({
      url,
      headers: url.startsWith(`${location.origin}/`) ? authorization() : {},
    }),
  });
  map
    .addControl(new NavigationControl({ showCompass: false }), 'top-left')
    .addControl(new ScaleControl(), 'bottom-right');
  map.setMissingStyleImageResolver((id) => {
    const look = lookOfIcon(id);
    if (look && !map.hasImage(id)) map.addImage(id, iconOf(look), { pixelRatio: ICON_PIXEL_RATIO });
  });
  map.on('click', ({ point }) => go({ site: siteAt(map, point) }));
  map.on('mousemove', ({ point }) => (map.getCanvas().style.cursor = siteAt(map, point) ? 'pointer' : ''));
  map.on('idle', () => {
    const drawn = new Set(map.queryRenderedFeatures().map(({ layer }) => layer.id));
    onLegend(LOOKS.filter(({ label }) => drawn.has(label)));
  });
  return map;
}

export function MapCanvas({ areaKey, inventory, plan, backdrop, isLocal, overlay }: Props): ReactNode {
  const container = useRef<HTMLDivElement>(null);
  const fittedKey = useRef<string>(undefined);
  const [map, setMap] = useState<MapLibre>();
  const [looks, setLooks] = useState<Look[]>([]);
  const [failure, setFailure] = useState<string>();
  const [baseMap, setBaseMap] = useState<BaseMap | null>(null);
  const [tileSets, setTileSets] = useState<Record<string, TileJson>>({});
  const { difference, focus, path, radioPath, problems } = overlay;
  const hills = useRaster(backdrop.hills).tileJson;
  const signalMap = useRaster(backdrop.signalMaps?.[shownChoice(backdrop)]);
  const signal = signalMap.tileJson;

  useEffect(() => {
    request<BaseMap | null>('/base-map.json').then(setBaseMap, () => {});
    try {
      const created = createMap(container.current as HTMLElement, setLooks);
      setMap(created);
      return () => created.remove();
    } catch {
      setFailure('This browser cannot draw the map, which needs WebGL. The panels still work.');
    }
  }, []);

  useEffect(() => {
    if (!map) return;
    let isWanted = true;
    const wanted = Object.entries({ inventory, plan: difference ? undefined : plan, difference }).filter(
      ([, url]) => url,
    );
    Promise.all(
      wanted.map(async ([name, url]) => [name, await request<TileJson>(url as string)] as const),
    ).then(
      (entries) => {
        if (!isWanted) return;
        const loaded = Object.fromEntries(entries);
        setTileSets(loaded);
        setFailure(undefined);
        if (!loaded.inventory?.bounds || fittedKey.current === areaKey) return;
        fittedKey.current = areaKey;
        const padding = {
          top: 10,
          right: 10,
          bottom: 10,
          left: map.getContainer().clientWidth > 800 ? LEGEND_WIDTH_PX : 10,
        };
        map.fitBounds(loaded.inventory.bounds, { padding, animate: false, maxZoom: FOCUS_ZOOM });
      },
      (error) => setFailure(problemsOf(error)[0].message),
    );
    return () => void (isWanted = false);
  }, [map, areaKey, inventory, plan, difference]);

  useEffect(
    () =>
      void map?.setStyle(
        mapStyle(tileSets, { path, radioPath, problems }, isLocal, { baseMap, hills, signal }),
      ),
    [map, tileSets, path, radioPath, problems, isLocal, baseMap, hills, signal],
  );

  useEffect(() => {
    const point = focus && onMap(focus, isLocal);
    if (point?.type === 'Point')
      map?.jumpTo({ center: point.coordinates as [number, number], zoom: FOCUS_ZOOM });
  }, [map, focus, isLocal]);

  return (
    <>
      <div ref={container} className="map" />
      <Legend looks={looks} />
      <BackdropCard links={backdrop} loaded={signalMap} />
      {failure ? (
        <p className="map-note" role="alert">
          {failure}
        </p>
      ) : (
        !inventory &&
        !problems?.length && <p className="map-note">Choose a scenario or import files to see them here.</p>
      )}
    </>
  );
}
