openapi: 3.0.3
info:
  title: Archipel coordinator
  version: "1"
  description: |
    Upload the files that a scenario names, submit the scenario as a job, follow it and fetch its plan.
    Later versions may add fields to any answer.
security:
  - token: []
  - {}
paths:
  /v1/openapi.yaml:
    get:
      operationId: describe
      summary: This description
      responses:
        "200": {description: The description., content: {application/yaml: {}}}
        "401": {$ref: "#/components/responses/Unauthorized"}
        "403": {$ref: "#/components/responses/Forbidden"}
  /v1/cluster:
    get:
      operationId: getCluster
      summary: The nodes that are alive
      responses:
        "200": {description: The cluster., content: {application/json: {schema: {$ref: "#/components/schemas/Cluster"}}}}
        "401": {$ref: "#/components/responses/Unauthorized"}
        "403": {$ref: "#/components/responses/Forbidden"}
  /v1/files:
    post:
      operationId: upload
      summary: Upload a GTFS zip, or a demand, links, roads or realtime file
      description: The body is the file. Uploads are kept in memory, and do not outlive the coordinator.
      parameters:
        - {name: name, in: query, description: A label for lists and messages., schema: {type: string, maxLength: 1024}}
      requestBody:
        content: {application/octet-stream: {schema: {type: string, format: binary}}}
      responses:
        "201": {description: The file is kept., content: {application/json: {schema: {$ref: "#/components/schemas/File"}}}}
        "400": {$ref: "#/components/responses/BadInput"}
        "401": {$ref: "#/components/responses/Unauthorized"}
        "403": {$ref: "#/components/responses/Forbidden"}
        "408": {$ref: "#/components/responses/TooSlow"}
        "413": {$ref: "#/components/responses/TooLarge"}
  /v1/files/{hash}:
    parameters: [{$ref: "#/components/parameters/Hash"}]
    get:
      operationId: getFile
      summary: Learn whether a file has been uploaded
      responses:
        "200": {description: It has., content: {application/json: {schema: {$ref: "#/components/schemas/File"}}}}
        "401": {$ref: "#/components/responses/Unauthorized"}
        "403": {$ref: "#/components/responses/Forbidden"}
        "404": {$ref: "#/components/responses/NotFound"}
  /v1/networks:
    get:
      operationId: listNetworks
      summary: The uploaded zip files and the demo city, the last used first
      responses:
        "200":
          description: The networks.
          content:
            application/json:
              schema:
                type: object
                required: [networks]
                properties:
                  networks: {type: array, items: {$ref: "#/components/schemas/File"}}
        "401": {$ref: "#/components/responses/Unauthorized"}
        "403": {$ref: "#/components/responses/Forbidden"}
  /v1/networks/{hash}:
    parameters: [{$ref: "#/components/parameters/Hash"}]
    get:
      operationId: getNetwork
      summary: A network's service dates, and its routes on one of them
      description: This parses the feed if need be, so the first job on it need not.
      parameters:
        - {name: date, in: query, description: "By default today, or else the busiest day.", schema: {type: string}}
      responses:
        "200": {description: The network., content: {application/json: {schema: {$ref: "#/components/schemas/Network"}}}}
        "400": {$ref: "#/components/responses/BadInput"}
        "401": {$ref: "#/components/responses/Unauthorized"}
        "403": {$ref: "#/components/responses/Forbidden"}
        "404": {$ref: "#/components/responses/NotFound"}
  /v1/jobs:
    get:
      operationId: listJobs
      summary: The live and the kept jobs, the newest first
      responses:
        "200":
          description: The jobs.
          content:
            application/json:
              schema:
                type: object
                required: [jobs]
                properties:
                  jobs: {type: array, items: {$ref: "#/components/schemas/Job"}}
        "401": {$ref: "#/components/responses/Unauthorized"}
        "403": {$ref: "#/components/responses/Forbidden"}
    post:
      operationId: submit
      summary: Start a job
      description: The scenario is checked before the answer. The time limit runs from the arrival of the request.
      parameters:
        - name: Idempotency-Key
          in: header
          description: While a job with this key is kept, the same request returns it and starts no other.
          schema: {type: string, maxLength: 1024}
      requestBody:
        required: true
        content: {application/json: {schema: {$ref: "#/components/schemas/Request"}}}
      responses:
        "200": {$ref: "#/components/responses/Job"}
        "202": {$ref: "#/components/responses/Job"}
        "400": {$ref: "#/components/responses/BadInput"}
        "401": {$ref: "#/components/responses/Unauthorized"}
        "403": {$ref: "#/components/responses/Forbidden"}
        "408": {$ref: "#/components/responses/TooSlow"}
        "409": {$ref: "#/components/responses/Conflict"}
        "413": {$ref: "#/components/responses/TooLarge"}
        "429": {$ref: "#/components/responses/Busy"}
        "503": {$ref: "#/components/responses/Unavailable"}
  /v1/jobs/{id}:
    parameters: [{$ref: "#/components/parameters/Job"}]
    get:
      operationId: getJob
      summary: A job's status
      responses:
        "200": {$ref: "#/components/responses/Job"}
        "401": {$ref: "#/components/responses/Unauthorized"}
        "403": {$ref: "#/components/responses/Forbidden"}
        "404": {$ref: "#/components/responses/NotFound"}
        "503": {$ref: "#/components/responses/Unavailable"}
  /v1/jobs/{id}/events:
    parameters: [{$ref: "#/components/parameters/Job"}]
    get:
      operationId: followJob
      summary: Follow a job as server-sent events
      responses:
        "200":
          description: |
            Events named `progress`, at least once a second, and then one named `done` or `failed`,
            which ends the stream. The data of each is the whole Job.
          content: {text/event-stream: {}}
        "401": {$ref: "#/components/responses/Unauthorized"}
        "403": {$ref: "#/components/responses/Forbidden"}
        "404": {$ref: "#/components/responses/NotFound"}
        "503": {$ref: "#/components/responses/Unavailable"}
  /v1/jobs/{id}/stop:
    parameters: [{$ref: "#/components/parameters/Job"}]
    post:
      operationId: stopJob
      summary: End the search now, and answer once the plan is ready
      responses:
        "200": {$ref: "#/components/responses/Job"}
        "401": {$ref: "#/components/responses/Unauthorized"}
        "403": {$ref: "#/components/responses/Forbidden"}
        "404": {$ref: "#/components/responses/NotFound"}
        "503": {$ref: "#/components/responses/Unavailable"}
  /v1/jobs/{id}/plan:
    parameters: [{$ref: "#/components/parameters/Job"}, {$ref: "#/components/parameters/Without"}, {$ref: "#/components/parameters/WithoutOrders"}]
    get:
      operationId: getPlan
      summary: The plan, or the best so far
      responses:
        "200": {description: The content of plan.json., content: {application/json: {schema: {$ref: "#/components/schemas/Plan"}}}}
        "400": {$ref: "#/components/responses/BadInput"}
        "401": {$ref: "#/components/responses/Unauthorized"}
        "403": {$ref: "#/components/responses/Forbidden"}
        "404": {$ref: "#/components/responses/NotFound"}
        "409": {$ref: "#/components/responses/Conflict"}
        "503": {$ref: "#/components/responses/Unavailable"}
  /v1/jobs/{id}/files/{name}:
    parameters:
      - {$ref: "#/components/parameters/Job"}
      - {$ref: "#/components/parameters/Without"}
      - {$ref: "#/components/parameters/WithoutOrders"}
      - {name: name, in: path, required: true, description: One of the job's `files`., schema: {type: string}}
    get:
      operationId: getOutput
      summary: An output file of the plan, or of the best so far
      responses:
        "200":
          description: The file, as `archipel solve` writes it.
          content: {application/json: {}, application/x-protobuf: {}, text/csv: {}, text/html: {}}
        "400": {$ref: "#/components/responses/BadInput"}
        "401": {$ref: "#/components/responses/Unauthorized"}
        "403": {$ref: "#/components/responses/Forbidden"}
        "404": {$ref: "#/components/responses/NotFound"}
        "409": {$ref: "#/components/responses/Conflict"}
        "503": {$ref: "#/components/responses/Unavailable"}
components:
  securitySchemes:
    token: {type: http, scheme: bearer, description: Needed if the coordinator has ARCHIPEL_API_TOKEN.}
  parameters:
    Hash: {name: hash, in: path, required: true, description: "The file's SHA-256, in lower-case hexadecimal.", schema: {type: string}}
    Job: {name: id, in: path, required: true, schema: {type: string}}
    Without:
      name: without
      in: query
      description: Indices into a finished plan's instructions, from 0. The plan is scored again without them.
      explode: false
      schema: {type: array, items: {type: integer}}
    WithoutOrders:
      name: without_orders
      in: query
      description: Indices into a finished plan's orders, from 0. The plan is scored again without them. It cannot go with `without`.
      explode: false
      schema: {type: array, items: {type: integer}}
  responses:
    Job: {description: The job; with 202 a new one., content: {application/json: {schema: {$ref: "#/components/schemas/Job"}}}}
    BadInput: {description: "Bad input, in the words of the command line.", content: &error {application/json: {schema: {$ref: "#/components/schemas/Error"}}}}
    Unauthorized: {description: The token is missing or wrong., content: *error}
    Forbidden: {description: "There is no token, and the request comes from another origin or for another host name.", content: *error}
    NotFound: {description: "There is none, or it is no longer kept.", content: *error}
    TooSlow: {description: The body did not arrive within api.read_timeout., content: *error}
    Conflict: {description: "The key belongs to another request, or the job's state does not allow this.", content: *error}
    TooLarge: {description: The body is past its limit., content: *error}
    Busy: {description: There are jobs.max_live jobs already., content: *error}
    Unavailable: {description: "The coordinator is stopping, or has not reached Redis since it started.", content: *error}
  schemas:
    Error:
      type: object
      required: [error]
      properties:
        error: {type: string}
    Request:
      type: object
      required: [scenario]
      additionalProperties: false
      properties:
        scenario: {type: string, description: "The scenario's text, YAML or JSON."}
        name: {type: string, maxLength: 1024, description: "The scenario's file name, for lists and messages."}
        files:
          type: object
          description: The hash of each file or URL, by the name that the scenario gives it. A name may also be a hash itself.
          additionalProperties: {type: string}
        settings:
          type: object
          description: Settings under `search` (but for `islands`) and `migration`, as text. The others are the coordinator's.
          additionalProperties: {type: string}
          example: {search.time_limit: 20s, search.max_orders: "6", migration.topology: full}
        from:
          type: object
          description: An earlier plan to start from.
          required: [text]
          additionalProperties: false
          properties:
            name: {type: string}
            text: {type: string, description: The content of its plan.json.}
        follow: {type: boolean, description: "Take the date and time from the realtime data and drop the incidents that are over, as `archipel watch` does."}
        horizon_seconds: {type: integer, minimum: 0, description: Shortens the scenario's horizon.}
        seconds_used: {type: number, minimum: 0, description: The part of the time limit that the client has spent or keeps for itself. A repeated request may change it.}
    Job:
      type: object
      required: [id, name, state, submitted, time_limit_seconds, seconds_left, gain, evaluations, islands]
      properties:
        id: {type: string}
        name: {type: string}
        state: {type: string, enum: [searching, finishing, done, failed]}
        incidents: {type: array, items: {type: string}, description: In words.}
        submitted: {type: string, format: date-time}
        finished: {type: string, format: date-time}
        time_limit_seconds: {type: number}
        seconds_left: {type: number}
        gain: {type: number, description: "Of the best plan so far on the forecast, in passenger-minutes, as the coordinator scores it. With a limit on orders it may fall."}
        street_gain: {type: number, description: "Of the plan on the street, in passenger-minutes. Absent until the job is done, and if the plan was not tried there."}
        demand_estimated: {type: boolean, description: "The scenario gives no demand, so the gain is an estimate."}
        evaluations: {type: integer}
        islands: {type: integer, description: "Those that have reported, on all nodes."}
        files: {type: array, items: {type: string}, description: "The output files, once the job is done."}
        error: {type: string, description: Why the job failed.}
    Plan:
      type: object
      description: The plan file, of which these are the main fields.
      required: [format, gain, damage, actions, instructions, trips, search, warnings]
      additionalProperties: true
      properties:
        format: {type: integer}
        gain: {type: number, description: The forecast's.}
        street: {type: object, additionalProperties: true, description: Absent if the plan was not tried on the street.}
        orders: {type: array, items: {type: object, additionalProperties: true}, description: Absent from a plan that the first release stored.}
        reduced: {type: boolean, description: Orders or instructions were left out after the search.}
        damage: {type: number}
        actions: {type: integer}
        instructions: {type: array, items: {type: object, additionalProperties: true}}
        trips: {type: array, items: {type: object, additionalProperties: true}}
        search: {type: object, additionalProperties: true}
        warnings: {type: array, items: {type: string}}
    File:
      type: object
      required: [hash, name, bytes]
      properties:
        hash: {type: string}
        name: {type: string}
        bytes: {type: integer}
        example: {$ref: "#/components/schemas/Example"}
    Example:
      type: object
      description: A scenario that comes with a built-in network. It is a Request as it stands.
      required: [scenario, files]
      properties:
        scenario: {type: string}
        files: {type: object, additionalProperties: {type: string}}
    Network:
      type: object
      required: [hash, name, bytes, time_zone, dates, date, routes]
      properties:
        hash: {type: string}
        name: {type: string}
        bytes: {type: integer}
        example: {$ref: "#/components/schemas/Example"}
        time_zone: {type: string}
        dates: {type: array, items: {type: string, format: date}, description: "The days with service, within a year of today or of the feed's nearest end."}
        date: {type: string, format: date, description: The day of the routes.}
        routes: {type: array, items: {$ref: "#/components/schemas/Route"}}
    Route:
      type: object
      required: [id, name, mode, patterns]
      properties:
        id: {type: string}
        name: {type: string}
        long_name: {type: string}
        mode: {type: string, enum: [bus, tram, metro, rail, other]}
        colour: {type: string, description: Six hexadecimal digits.}
        patterns:
          type: array
          description: Up to six sequences of stops, the commonest first.
          items:
            type: object
            required: [trips, stops]
            properties:
              trips: {type: integer}
              stops:
                type: array
                items:
                  type: object
                  required: [id, name]
                  properties:
                    id: {type: string}
                    name: {type: string}
    Cluster:
      type: object
      required: [coordinator, workers, redis]
      properties:
        coordinator: {$ref: "#/components/schemas/Member"}
        workers: {type: array, items: {$ref: "#/components/schemas/Member"}}
        redis: {type: string, enum: [up, down, none]}
    Member:
      type: object
      required: [name, islands, format, formats]
      properties:
        name: {type: string}
        address: {type: string, description: For gossip.}
        islands: {type: integer}
        format: {type: string, description: The oldest of its wire formats.}
        formats: {type: array, items: {type: string}, description: The wire formats of the jobs that it can work on.}
        idle: {type: string, description: Why it takes no part in jobs.}
        limited: {type: string, description: Why it takes part only in some jobs.}
