import { graphql, type DataOf } from '../../../common/graphql';

export const SITE_QUERY = graphql(`
  query ($id: ID!, $siteId: String!) {
    scenario(id: $id) {
      latestVersion {
        number
        antennaPatterns {
          name
        }
        site(id: $siteId) {
          id
          name
          roles
          state
          geometry
          demandMbps
          heightM
          cost
          powerDbm
          azimuthsDeg
          downtiltsDeg
          environment
          premises
          subscribers
          terminal {
            gainDb
            entryLossDb
            beamwidthDeg
            frontToBackDb
            powerDbm
            cost
          }
          antenna {
            sectors
            downtiltDeg
            gainDb
            beamwidthDeg
            verticalBeamwidthDeg
            frontToBackDb
            pattern
          }
        }
      }
    }
  }
`);

export const IN_PLAN_QUERY = graphql(`
  query ($id: ID!, $siteId: String!) {
    plan(id: $id) {
      station(siteId: $siteId) {
        heightM
        serves {
          demand {
            siteId
          }
        }
        cells {
          sector
          azimuthDeg
          downtiltDeg
          load
          trafficMbps
        }
        path {
          lengthM
          lossDb
          marginDb
          geometry
          port {
            oltId
            number
          }
          splitters {
            ratio
          }
        }
      }
      radio {
        demand(siteId: $siteId) {
          snrDb
          sinrDb
          rateMbps
          downlinkSpeedMbps
          uplinkSpeedMbps
          services {
            sector
            station {
              siteId
              site {
                name
              }
            }
          }
          strongestInterferer {
            stationId
            sector
          }
          unserved {
            cause
            message
          }
        }
      }
    }
  }
`);

export type Site = NonNullable<DataOf<typeof SITE_QUERY>['latestVersion']['site']>;
export type Station = NonNullable<DataOf<typeof IN_PLAN_QUERY>['station']>;
export type Demand = NonNullable<NonNullable<DataOf<typeof IN_PLAN_QUERY>['radio']>['demand']>;
