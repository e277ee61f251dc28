# Alerts look at the last ten minutes of the wall clock, so only paced runs raise them.
apiVersion: 1
groups:
  - orgId: 1
    name: GridOps
    folder: GridOps
    interval: 10s
    rules:
      - uid: gridops-load-shed
        title: Load is being shed
        condition: threshold
        for: 0s
        noDataState: OK
        execErrState: Error
        labels: {severity: critical}
        annotations:
          summary: A run is not serving all of its load.
        data:
          - refId: query
            datasourceUid: gridops
            relativeTimeRange: {from: 600, to: 0}
            model:
              refId: query
              rawQuery: true
              resultFormat: time_series
              query: SELECT last("load_shed_mw") FROM "system" WHERE $timeFilter GROUP BY "run"
          - refId: latest
            datasourceUid: __expr__
            model: {refId: latest, type: reduce, reducer: last, expression: query}
          - refId: threshold
            datasourceUid: __expr__
            model: {refId: threshold, type: threshold, expression: latest, conditions: [{evaluator: {type: gt, params: [0.01]}}]}
      - uid: gridops-reserve-shortfall
        title: Reserve is short
        condition: threshold
        for: 0s
        noDataState: OK
        execErrState: Error
        labels: {severity: warning}
        annotations:
          summary: A run lacks more than a tenth of the reserve that it needs.
        data:
          - refId: query
            datasourceUid: gridops
            relativeTimeRange: {from: 600, to: 0}
            model:
              refId: query
              rawQuery: true
              resultFormat: time_series
              query: SELECT last("reserve_deficit_percent") FROM "system" WHERE $timeFilter GROUP BY "run"
          - refId: latest
            datasourceUid: __expr__
            model: {refId: latest, type: reduce, reducer: last, expression: query}
          - refId: threshold
            datasourceUid: __expr__
            model: {refId: threshold, type: threshold, expression: latest, conditions: [{evaluator: {type: gt, params: [10]}}]}
      - uid: gridops-overload
        title: A line is overloaded
        condition: threshold
        for: 0s
        noDataState: OK
        execErrState: Error
        labels: {severity: warning}
        annotations:
          summary: A run has a line above its normal limit.
        data:
          - refId: query
            datasourceUid: gridops
            relativeTimeRange: {from: 600, to: 0}
            model:
              refId: query
              rawQuery: true
              resultFormat: time_series
              query: SELECT last("overload_mw") FROM "system" WHERE $timeFilter GROUP BY "run"
          - refId: latest
            datasourceUid: __expr__
            model: {refId: latest, type: reduce, reducer: last, expression: query}
          - refId: threshold
            datasourceUid: __expr__
            model: {refId: threshold, type: threshold, expression: latest, conditions: [{evaluator: {type: gt, params: [0.01]}}]}
