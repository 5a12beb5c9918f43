import { createContext, useContext, useEffect } from 'react';
import type { Overlay } from './data';

export const OverlayContext = createContext<(owner: string, overlay: Overlay | null) => void>(() => {});

/** Shows this on the map for as long as the calling panel is open. */
export function useOverlay(owner: string, overlay: Overlay): void {
  const show = useContext(OverlayContext);
  const text = JSON.stringify(overlay);
  useEffect(() => {
    show(owner, JSON.parse(text) as Overlay);
    return () => show(owner, null);
  }, [show, owner, text]);
}
