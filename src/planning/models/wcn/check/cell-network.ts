import type { Audit } from '../../../checking/audit.js';
import { getOrAdd, sumOf } from '../../../collections.js';
import type { Cell } from '../../../radio/antenna.js';
import { isDirectional, terminalAt, terminalLossDb } from '../../../radio/terminal.js';
import type { Site } from '../../../scenario/features.js';
import { counted } from '../../../wording.js';
import type { DemandClaim } from './radio-claims.js';

export interface CellUse {
  cell: Cell;
  name: string;
  /** By demand of the scenario: the gain at its terminal, which faces the station of its first server. */
  gains: Float64Array;
  /** The same, were each terminal to face this cell. */
  facedGains: Float64Array;
  load: number;
  /** Places among the scenario's demands. */
  demands: number[];
}

/** What a demand hears, as linear ratios to the noise. */
export interface Heard {
  /** From its servers. */
  snr: number;
  /** The noise, which is 1, and every other cell at its load. */
  disturbance: number;
  /** Of the other cells. Undefined if none is heard. */
  loudest: CellUse | undefined;
}

export function cellName({ stationId, sector }: { stationId: string; sector: number }): string {
  return `sector ${sector} of "${stationId}"`;
}

/**
 * `rows` has each cell's gain at terminals that face it. Returns the gains when each faces the station of the cell
 * `facedOf`, a place among the cells. One that faces none loses nothing.
 */
export function throughTerminals(
  audit: Audit,
  receivers: readonly Site[],
  cells: readonly Cell[],
  rows: readonly Float64Array[],
  facedOf: (receiver: number) => number | undefined,
): readonly Float64Array[] {
  const { linkModel, parameters } = audit.scenario;
  const terminals = receivers.map((site) => terminalAt(site, parameters.radio));
  if (!terminals.some(isDirectional)) return rows;
  const bySender = new Map<Site, Float64Array>();
  const bearingsDeg = cells.map(({ site }) =>
    getOrAdd(bySender, site, () => linkModel.gains.bearingsDeg(site, receivers)),
  );
  const faced = receivers.map((_, receiver) => facedOf(receiver));
  return rows.map((row, cell) =>
    row.map((gain, receiver) => {
      const facedDeg = bearingsDeg[faced[receiver] ?? cell][receiver];
      return gain * 10 ** (-terminalLossDb(terminals[receiver], bearingsDeg[cell][receiver], facedDeg) / 10);
    }),
  );
}

/** The built cells under one choice of servers and loads. */
export class CellNetwork {
  readonly cells: CellUse[];
  readonly snrPerGain: number;
  /** By demand of the scenario. */
  readonly servers: CellUse[][];
  /** By station id, then sector. */
  private readonly cellsAt = new Map<string, CellUse[]>();

  /** `entries` has one for each demand of the scenario, in its order. All loads start at zero. */
  constructor(
    private readonly audit: Audit,
    private readonly equipped: ReadonlyMap<Site, Site>,
    entries: readonly Pick<DemandClaim, 'siteId' | 'servedBy'>[],
    /** Starts each message, to say which choice it is about. */
    readonly preface = '',
  ) {
    const { demands, linkModel, parameters } = audit.scenario;
    this.snrPerGain = linkModel.snrPerGain(parameters.radio.stationPowerDbm);
    for (const site of equipped.values()) {
      const rows = linkModel.gains.rows(site, demands);
      const own = linkModel.gains.cellsOf(site).map((cell): CellUse => {
        const name = cellName({ stationId: site.id, sector: cell.sector });
        return { cell, name, gains: rows[cell.sector], facedGains: rows[cell.sector], load: 0, demands: [] };
      });
      this.cellsAt.set(site.id, own);
    }
    this.cells = [...this.cellsAt.values()].flat();
    this.servers = entries.map((entry) => this.serversOf(entry));
    this.servers.forEach((own, demand) => own.forEach((cell) => cell.demands.push(demand)));
    const places = new Map(this.cells.map((use, place) => [use, place]));
    const heard = throughTerminals(
      audit,
      demands,
      this.cells.map(({ cell }) => cell),
      this.cells.map(({ gains }) => gains),
      (demand) => places.get(this.servers[demand][0]),
    );
    this.cells.forEach((use, place) => (use.gains = heard[place]));
  }

  /** By built station. */
  get demandsOf(): Map<Site, Set<Site>> {
    const { demands } = this.audit.scenario;
    const servedAt = (site: Site): Site[] =>
      this.cellsOf(site.id).flatMap((cell) => cell.demands.map((demand) => demands[demand]));
    return new Map([...this.equipped.keys()].map((site) => [site, new Set(servedAt(site))]));
  }

  /** Empty for a station that is not built. */
  cellsOf(stationId: string): CellUse[] {
    return this.cellsAt.get(stationId) ?? [];
  }

  /** By demand. Every built cell that does not serve a demand disturbs it, however far away it is. */
  listen(): Heard[] {
    const count = this.servers.length;
    const total = new Float64Array(count);
    const most = new Float64Array(count);
    const loudest = new Int32Array(count).fill(-1);
    const isOwn = new Uint8Array(count);
    this.cells.forEach(({ gains, load, demands }, cell) => {
      if (load === 0) return;
      for (const demand of demands) isOwn[demand] = 1;
      for (let demand = 0; demand < count; demand++) {
        const level = isOwn[demand] ? 0 : load * gains[demand];
        total[demand] += level;
        if (level <= most[demand]) continue;
        most[demand] = level;
        loudest[demand] = cell;
      }
      for (const demand of demands) isOwn[demand] = 0;
    });
    return this.servers.map((own, demand) => ({
      snr: this.snrPerGain * sumOf(own, ({ gains }) => gains[demand]),
      disturbance: 1 + this.snrPerGain * total[demand],
      loudest: loudest[demand] < 0 ? undefined : this.cells[loudest[demand]],
    }));
  }

  private serversOf({ siteId, servedBy }: Pick<DemandClaim, 'siteId' | 'servedBy'>): CellUse[] {
    const { audit } = this;
    const { cooperation, maxServers } = audit.scenario.parameters.wcn;
    const fail = (code: string, fault: string): void =>
      audit.fail(code, `${this.preface}"${siteId}" ${fault}.`, siteId);
    const servers: CellUse[] = [];
    for (const service of servedBy) {
      const cell = this.cellsOf(service.stationId).at(service.sector);
      const start = `is served by ${cellName(service)}`;
      if (!this.cellsAt.has(service.stationId)) fail('STATION_NOT_BUILT', `${start}, which is not built`);
      else if (!cell) fail('UNKNOWN_SECTOR', `${start}, which has no such sector`);
      else if (servers.includes(cell)) fail('REPEATED_SITE', `${start} twice`);
      else servers.push(cell);
    }
    const uses = `uses ${counted(servers.length, 'cell')}`;
    if (!cooperation && servers.length > 1) fail('COOPERATION_OFF', `${uses} without cooperation`);
    else if (servers.length > maxServers) fail('MAX_SERVERS', `${uses}, and may use ${maxServers}`);
    return servers;
  }
}
