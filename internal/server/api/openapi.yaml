openapi: 3.0.3
info:
  title: Archipel coordinator
  version: "1"
  description: |
    For one calculation: upload the files that a scenario names, submit the scenario as a job, follow it and fetch its plan.

    For a control room, under /v1/desk: set a network up once, open an incident on it, ask for a plan, and work its orders.
    What has been sent is published under /feeds. The desk's times of day are those of the incident's service day, as in GTFS:
    they are written HH:MM:SS, pass 24:00 after midnight, and may be given as HH:MM. Gains and damage are in passenger-minutes.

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
        "401": &401 {$ref: "#/components/responses/Unauthorized"}
        "403": &403 {$ref: "#/components/responses/Forbidden"}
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
      description: |
        The body is the file. An upload is kept in memory until it has gone unused for jobs.keep; a desk's network keeps its own copy.
        A zip that is cut short is refused. When arriving uploads outgrow their room, the one that has been silent longest gets 408.
      parameters:
        - {name: name, in: query, description: A label for lists and messages., schema: {type: string, maxLength: 1024}}
      requestBody:
        content: {application/octet-stream: {schema: {type: string, format: binary}}}
      responses:
        "201": {description: The file is kept., content: {application/json: {schema: {$ref: "#/components/schemas/File"}}}}
        "400": &400 {$ref: "#/components/responses/BadInput"}
        "401": {$ref: "#/components/responses/Unauthorized"}
        "403": {$ref: "#/components/responses/Forbidden"}
        "408": &408 {$ref: "#/components/responses/TooSlow"}
        "413": &413 {$ref: "#/components/responses/TooLarge"}
  /v1/files/{hash}:
    parameters: [{$ref: "#/components/parameters/Hash"}]
    get:
      operationId: getFile
      summary: Learn whether a file has been uploaded
      responses:
        "200": {description: It has., content: {application/json: {schema: {$ref: "#/components/schemas/File"}}}}
        "401": {$ref: "#/components/responses/Unauthorized"}
        "403": {$ref: "#/components/responses/Forbidden"}
        "404": &404 {$ref: "#/components/responses/NotFound"}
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
      description: >-
        The scenario is checked before the answer. The time limit runs from the arrival of the request. If the coordinator has no memory
        free, the job is queued, or refused with 429 if it would start with under a third of its time limit left.
      parameters:
        - {name: attended, in: query, description: "Stop the job if nobody follows its events for 5 s, as when its client has been killed.", schema: {type: boolean}}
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
        "409": &409 {$ref: "#/components/responses/Conflict"}
        "413": {$ref: "#/components/responses/TooLarge"}
        "429": &429 {$ref: "#/components/responses/Busy"}
        "503": &503 {$ref: "#/components/responses/Unavailable"}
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
    delete:
      operationId: deleteJob
      summary: Forget a job that is over
      responses: {"204": &gone {description: It is deleted.}, "401": *401, "403": *403, "404": *404, "409": *409, "503": *503}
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
    parameters:
      - {$ref: "#/components/parameters/Job"}
      - {$ref: "#/components/parameters/Without"}
      - {$ref: "#/components/parameters/WithoutOrders"}
      - &language {$ref: "#/components/parameters/Language"}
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
        "429": *429
        "503": {$ref: "#/components/responses/Unavailable"}
  /v1/jobs/{id}/files/{name}:
    parameters:
      - {$ref: "#/components/parameters/Job"}
      - {$ref: "#/components/parameters/Without"}
      - {$ref: "#/components/parameters/WithoutOrders"}
      - *language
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
        "429": *429
        "503": {$ref: "#/components/responses/Unavailable"}
  /v1/desk:
    parameters: [*language]
    get:
      operationId: getDesk
      summary: Where the desk saves, and whether it can
      responses: {
        "200": {description: The desk is open., content: {application/json: {schema: {$ref: "#/components/schemas/Desk"}}}},
        "400": *400, "401": *401, "403": *403, "503": *503}
  /v1/desk/networks:
    parameters: [*language]
    get:
      operationId: listDeskNetworks
      summary: The named networks, by name
      responses: {
        "200": {description: The networks., content: {application/json: {schema: {type: object, required: [networks], properties: {networks: {type: array, items: {$ref: "#/components/schemas/DeskNetwork"}}}}}}},
        "400": *400, "401": *401, "403": *403, "503": *503}
  /v1/desk/networks/{name}:
    parameters: [&network {$ref: "#/components/parameters/Network"}, *language]
    get:
      operationId: getDeskNetwork
      summary: A network, with its setup
      responses: {
        "200": {description: The network., content: {application/json: {schema: {$ref: "#/components/schemas/DeskNetwork"}}}},
        "400": *400, "401": *401, "403": *403, "404": *404, "503": *503}
    put:
      operationId: putDeskNetwork
      summary: Set a network up, or replace it
      description: |
        The network is read and tried before the answer; if it is refused, any old one stays. Open incidents keep the timetable
        that they began on. A realtime URL must be under desk.allow_urls. Nothing is read from the environment or from a path.
      requestBody: {required: true, content: {application/json: {schema: {$ref: "#/components/schemas/Setup"}}}}
      responses: {
        "200": {description: It is replaced., content: {application/json: {schema: {$ref: "#/components/schemas/DeskNetwork"}}}},
        "201": {description: It is new., content: {application/json: {schema: {$ref: "#/components/schemas/DeskNetwork"}}}},
        "400": *400, "401": *401, "403": *403, "408": *408, "409": *409, "413": *413, "429": *429, "503": *503}
    delete:
      operationId: deleteDeskNetwork
      summary: Delete a network that has no open incident
      description: Its past incidents stay. A network of the settings can be neither replaced nor deleted.
      responses: {"204": *gone, "400": *400, "401": *401, "403": *403, "404": *404, "409": *409, "503": *503}
  /v1/desk/networks/{name}/map:
    parameters: [*network, *language]
    get:
      operationId: getMap
      summary: A network's stops and lines, to draw
      responses: {
        "200": {description: The map., content: {application/json: {schema: {$ref: "#/components/schemas/Map"}}}},
        "400": *400, "401": *401, "403": *403, "404": *404, "409": *409, "503": *503}
  /v1/desk/networks/{name}/live:
    parameters: [*network, {$ref: "#/components/parameters/At"}, *language]
    get:
      operationId: getLive
      summary: What a network's realtime sources show
      responses: {
        "200": {description: The last poll., content: {application/json: {schema: {$ref: "#/components/schemas/Live"}}}},
        "400": *400, "401": *401, "403": *403, "404": *404, "409": *409, "503": *503}
  /v1/desk/networks/{name}/vehicles:
    parameters: [*network, {$ref: "#/components/parameters/At"}, *language]
    get:
      operationId: listVehicles
      summary: A route's trips that are under way or start within the hour
      parameters:
        - {name: route, in: query, required: true, description: A route_id., schema: {type: string}}
      responses: {
        "200": {description: The trips., content: {application/json: {schema: {type: object, required: [vehicles], properties: {vehicles: {type: array, items: {$ref: "#/components/schemas/Vehicle"}}}}}}},
        "400": *400, "401": *401, "403": *403, "404": *404, "409": *409, "503": *503}
  /v1/desk/cost:
    parameters: [*language]
    post:
      operationId: getCost
      summary: What an incident would cost with no plan
      requestBody: {required: true, content: {application/json: {schema: {$ref: "#/components/schemas/Opening"}}}}
      responses: {
        "200": {description: The cost. Nothing is opened., content: {application/json: {schema: {$ref: "#/components/schemas/Cost"}}}},
        "400": *400, "401": *401, "403": *403, "404": *404, "408": *408, "409": *409, "413": *413, "429": *429, "503": *503}
  /v1/desk/incidents:
    parameters: [*language]
    get:
      operationId: listIncidents
      summary: The incidents, the last opened first
      parameters:
        - {name: network, in: query, schema: {type: string}}
        - {name: state, in: query, schema: {type: string, enum: [open, ended]}}
      responses: {
        "200": {description: The incidents., content: {application/json: {schema: {type: object, required: [incidents], properties: {incidents: {type: array, items: {$ref: "#/components/schemas/IncidentSummary"}}}}}}},
        "400": *400, "401": *401, "403": *403, "503": *503}
    post:
      operationId: openIncident
      summary: Open an incident
      parameters:
        - {name: Idempotency-Key, in: header, description: "If an incident has this key, the same request returns it with 200, and another gets 409.", schema: {type: string, maxLength: 1024}}
      requestBody: {required: true, content: {application/json: {schema: {$ref: "#/components/schemas/Opening"}}}}
      responses: {
        "200": &incident {$ref: "#/components/responses/Incident"},
        "201": *incident,
        "400": *400, "401": *401, "403": *403, "404": *404, "408": *408, "409": *409, "413": *413, "503": *503}
  /v1/desk/incidents/{id}:
    parameters: [&id {name: id, in: path, required: true, schema: {type: string}}, *language]
    get:
      operationId: getIncident
      summary: An incident
      responses: {"200": *incident, "400": *400, "401": *401, "403": *403, "404": *404, "503": *503}
    patch:
      operationId: amendIncident
      summary: Change or extend an incident, put a drill's clock forward, or add a note
      requestBody: {required: true, content: {application/json: {schema: {$ref: "#/components/schemas/Amendment"}}}}
      responses: {"200": *incident, "400": *400, "401": *401, "403": *403, "404": *404, "408": *408, "409": *409, "413": *413, "503": *503}
    delete:
      operationId: deleteIncident
      summary: Delete a drill, or an incident that has ended
      responses: {"204": *gone, "400": *400, "401": *401, "403": *403, "404": *404, "409": *409, "503": *503}
  /v1/desk/incidents/{id}/events:
    parameters: [*id, *language]
    get:
      operationId: followIncident
      summary: Follow an incident as server-sent events
      responses: {
        "200": {description: "Events named `incident`, at each change and at least every 10 seconds. The data of each is the whole Incident.", content: {text/event-stream: {}}},
        "400": *400, "401": *401, "403": *403, "404": *404, "503": *503}
  /v1/desk/incidents/{id}/plans:
    parameters: [*id, *language]
    post:
      operationId: planIncident
      summary: Ask for a plan
      description: |
        The answer comes when the search has started. It keeps the sent orders and repeats no refused one, and its orders
        then take the place of the proposals. Stopping its job ends it early. The request must have the latest version.
      requestBody: {required: true, content: {application/json: {schema: {$ref: "#/components/schemas/Planning"}}}}
      responses: {"200": *incident, "400": *400, "401": *401, "403": *403, "404": *404, "408": *408, "409": *409, "413": *413, "429": *429, "503": *503}
  /v1/desk/incidents/{id}/returns:
    parameters: [*id, *language]
    get:
      operationId: getReturns
      summary: How each vehicle would return to normal if the incident ended now
      responses: {
        "200": {description: What to tell the drivers., content: {application/json: {schema: {type: object, required: [returns], properties: {returns: {type: array, items: {$ref: "#/components/schemas/Said"}}}}}}},
        "400": *400, "401": *401, "403": *403, "404": *404, "503": *503}
  /v1/desk/incidents/{id}/end:
    parameters: [*id, *language]
    post:
      operationId: endIncident
      summary: End an incident, and withdraw its orders
      description: The request must have the latest version.
      requestBody: {required: true, content: {application/json: {schema: {$ref: "#/components/schemas/Act"}}}}
      responses: {"200": *incident, "400": *400, "401": *401, "403": *403, "404": *404, "408": *408, "409": *409, "413": *413, "503": *503}
  /v1/desk/incidents/{id}/files/{name}:
    parameters: [*id, {name: name, in: path, required: true, schema: {type: string, enum: [sheets.html, timeline.csv, scenario.zip]}}, *language]
    get:
      operationId: getIncidentFile
      summary: The sheets to print, or the history
      description: |
        sheets.html has the orders in force. scenario.zip has two scenarios for `archipel solve`, with all their files: scenario.yaml
        is what was known at the opening, and as-it-went.yaml has all that was declared later too, with the real end.
      responses: {
        "200": {description: The file., content: {text/html: {}, text/csv: {}, application/zip: {}}},
        "400": *400, "401": *401, "403": *403, "404": *404, "503": *503}
  /v1/desk/incidents/{id}/orders/{number}:
    parameters: [*id, &number {name: number, in: path, required: true, schema: {type: integer, minimum: 1}}, *language]
    patch:
      operationId: editOrder
      summary: Change an order's stops, times, minutes or buses
      description: A sent order stays in force, and gets a proposal that replaces it once that is sent.
      requestBody: {required: true, content: {application/json: {schema: {$ref: "#/components/schemas/Edit"}}}}
      responses: {"200": *incident, "400": *400, "401": *401, "403": *403, "404": *404, "408": *408, "409": *409, "413": *413, "503": *503}
  /v1/desk/incidents/{id}/orders/{number}/preview:
    parameters: [*id, *number, *language]
    post:
      operationId: previewEdit
      summary: What a change would make of an order and of the gain
      parameters:
        - {name: street, in: query, description: "With `false`, answer at once with the forecast's figures alone.", schema: {type: boolean, default: true}}
      requestBody: {required: true, content: {application/json: {schema: {$ref: "#/components/schemas/Edit"}}}}
      responses: {
        "200": {description: The preview. Nothing is changed., content: {application/json: {schema: {$ref: "#/components/schemas/Preview"}}}},
        "400": *400, "401": *401, "403": *403, "404": *404, "408": *408, "409": *409, "413": *413, "429": *429, "503": *503}
  /v1/desk/incidents/{id}/orders/{number}/choices:
    parameters: [*id, *number, *language]
    get:
      operationId: getChoices
      summary: What can be changed in a proposed or sent order
      responses: {
        "200": {description: The choices., content: {application/json: {schema: {$ref: "#/components/schemas/Choices"}}}},
        "400": *400, "401": *401, "403": *403, "404": *404, "409": *409, "503": *503}
  /v1/desk/incidents/{id}/orders/{number}/state:
    parameters: [*id, *number, *language]
    post:
      operationId: markOrder
      summary: Send, refuse or withdraw an order, or propose it again
      description: A proposed order may be sent, refused or withdrawn; a sent one refused or withdrawn; and those two proposed again.
      requestBody: {required: true, content: {application/json: {schema: {$ref: "#/components/schemas/Marking"}}}}
      responses: {"200": *incident, "400": *400, "401": *401, "403": *403, "404": *404, "408": *408, "409": *409, "413": *413, "503": *503}
  /feeds/{network}/{name}:
    parameters: [&feedNetwork {name: network, in: path, required: true, schema: {type: string}}, &feed {$ref: "#/components/parameters/Feed"}, *language]
    get:
      operationId: getFeed
      summary: GTFS Realtime with the orders that have been sent in a network's real incidents
      security: []
      responses: {
        "200": {description: A full dataset. It is empty when no order is in force., content: {application/x-protobuf: {}}},
        "400": *400, "403": *403, "404": *404, "503": *503}
  /feeds/{network}/drill/{name}:
    parameters: [*feedNetwork, *feed, *language]
    get:
      operationId: getDrillFeed
      summary: The same for the network's latest drill, at that drill's time
      security: []
      responses: {
        "200": {description: A full dataset., content: {application/x-protobuf: {}}},
        "400": *400, "403": *403, "404": *404, "503": *503}
components:
  securitySchemes:
    token: {type: http, scheme: bearer, description: Needed if the coordinator has ARCHIPEL_API_TOKEN.}
  parameters:
    Hash: {name: hash, in: path, required: true, description: "The file's SHA-256, in lower-case hexadecimal.", schema: {type: string}}
    Job: {name: id, in: path, required: true, schema: {type: string}}
    Network: {name: name, in: path, required: true, description: "Up to 64 of a to z, digits, hyphens and underscores.", schema: {type: string}}
    Feed: {name: name, in: path, required: true, description: "The last part of one of the network's `feeds`, such as alerts.pb or trip-updates.pb.", schema: {type: string}}
    Language: {name: language, in: query, description: "That of the words in the answer: `en` or `fr`. By default the network's or the scenario's, and English for errors.", schema: {type: string}}
    At: {name: at, in: query, description: "A drill's date and time in the agency's zone, as 2026-03-10T07:45. By default now.", schema: {type: string}}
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
    Incident: {description: The incident as it now is; with 201 a new one., content: {application/json: {schema: {$ref: "#/components/schemas/Incident"}}}}
    BadInput: {description: "Bad input, in the words of the command line.", content: &error {application/json: {schema: {$ref: "#/components/schemas/Error"}}}}
    Unauthorized: {description: The token is missing or wrong., content: *error}
    Forbidden: {description: "There is no token, and the request comes from another origin or for another host name.", content: *error}
    NotFound: {description: "There is none, or it is no longer kept.", content: *error}
    TooSlow: {description: The body did not arrive within api.read_timeout., content: *error}
    Conflict: {description: "The key belongs to another request, somebody has made a change since the given version, or the state of things does not allow this.", content: *error}
    TooLarge: {description: The body is past its limit., content: *error}
    Busy:
      description: There are jobs.max_live jobs already, the coordinator has no memory free, or an upload has made way for others.
      headers:
        Retry-After: {description: "Seconds until the work that is in the way reaches its time limit. It may end sooner.", schema: {type: integer, minimum: 1}}
      content: *error
    Unavailable: {description: "The coordinator is stopping, has not reached Redis since it started, or is still opening its desk.", content: *error}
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
        state: {type: string, enum: [queued, searching, finishing, done, failed], description: A queued job waits for memory while its time runs.}
        incidents: {type: array, items: {type: string}, description: In words.}
        submitted: {type: string, format: date-time}
        finished: {type: string, format: date-time}
        time_limit_seconds: {type: number}
        seconds_left: {type: number}
        late_seconds: {type: number, description: "How long after its time limit a job was done, if it was late. A warning in its plan says why."}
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
      description: A scenario that comes with a built-in network. It is a Request as it stands, or in a Desk a Setup.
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
        standbys: {type: array, items: {$ref: "#/components/schemas/Member"}, description: "The other coordinators. One that has just died is listed for a few seconds more."}
        redis_full: {type: boolean, description: Redis has just refused a write for want of room.}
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
    Desk:
      type: object
      required: [storage, example]
      properties:
        storage: {type: string, enum: [redis, folder, none], description: "With `none`, nothing outlives the coordinator."}
        unsaved: &unsaved {type: string, description: Why the latest changes are only in memory. They are saved as soon as that is possible.}
        example: {$ref: "#/components/schemas/Example"}
    Setup:
      type: object
      required: [scenario]
      additionalProperties: false
      properties:
        scenario: {type: string, description: "The network's text: a scenario that needs no date, now or incidents. If it has them, they are its drill."}
        files: {type: object, additionalProperties: {type: string}, description: "The hash of each uploaded file, by the name that the text gives it. A name may also be a hash itself."}
    DeskNetwork:
      type: object
      required: [name, from_settings, usable, runs_out, spare_buses, realtime, feeds, warnings]
      properties:
        name: {type: string}
        updated: {type: string, format: date-time, description: When it was last set up.}
        from_settings: {type: boolean, description: "It is changed in the coordinator's settings, and not through the API."}
        usable: {type: boolean, description: Incidents can be opened on it.}
        fault: {type: string, description: "Why it is not usable, or else why it has not been brought up to date."}
        time_zone: {type: string}
        language: {type: string}
        last_day: {type: string, format: date, description: "Of service, in the timetable that ends first."}
        days_left: {type: integer, description: From today to that day. It is negative once that has passed.}
        runs_out: {type: boolean, description: "There are 14 days left, or fewer."}
        spare_buses: {type: integer}
        realtime: {type: boolean, description: It has realtime sources.}
        drill: {$ref: "#/components/schemas/Drill"}
        feeds: {type: array, items: {type: string}, description: The paths of its public GTFS Realtime files.}
        warnings: {type: array, items: {type: string}}
        setup: {allOf: [{$ref: "#/components/schemas/Setup"}], description: "Absent from lists, and for a network of the settings."}
    Drill:
      type: object
      description: An incident to practise on.
      required: [at, disturbances]
      properties:
        at: {type: string, description: "The local date and time, as an Opening's `drill_time`."}
        disturbances: {type: array, items: {$ref: "#/components/schemas/Disturbance"}}
    Map:
      type: object
      required: [origin, places, lines, courses]
      properties:
        origin: {type: array, minItems: 2, maxItems: 2, items: {type: number}, description: The latitude and longitude from which metres count.}
        places: {type: array, items: {$ref: "#/components/schemas/Place"}}
        lines: {type: array, items: {$ref: "#/components/schemas/Line"}}
        courses: {type: object, additionalProperties: {type: array, items: {type: integer}}, description: "The bends between two places, whose indices are the key: steps east and south in turn, in metres."}
        backdrop: {type: object, additionalProperties: {type: string}, description: "Streets and water, as SVG paths in metres."}
    Place:
      type: object
      description: A station, or stops of one name that stand together.
      required: [name, x, y, stops]
      properties:
        name: {type: string}
        x: {type: integer, description: Metres east.}
        "y": {type: integer, description: Metres south.}
        stops: {type: array, items: {type: string}, description: The ids of its stops.}
    Line:
      type: object
      required: [id, name, mode, colour, ink, patterns, paths]
      properties:
        id: {type: string}
        name: {type: string}
        long_name: {type: string}
        mode: {type: string, enum: [bus, tram, metro, rail, other]}
        colour: {type: string, description: In CSS.}
        ink: {type: string, description: A colour that can be read on that one.}
        rail: {type: boolean, description: It is not a bus line.}
        patterns: {type: array, items: {type: array, items: {type: integer}}, description: "Up to 12 sequences of indices into `places`, the commonest first."}
        paths: {type: array, items: {type: array, items: {type: integer}}, description: "Likewise, but with each link once, to draw."}
    Live:
      type: object
      required: [now, current, late, alerts, findings, warnings]
      properties:
        now: {type: string, format: date-time, description: In the agency's zone.}
        data_time: {type: string, format: date-time, description: When the realtime data was taken. Absent if there is none.}
        current: {type: boolean, description: "That is within 15 minutes of `now`. Otherwise the next three lists are empty."}
        late: {type: array, items: {$ref: "#/components/schemas/Vehicle"}, description: Those that are 3 minutes late or more.}
        alerts: {type: array, items: {$ref: "#/components/schemas/Notice"}, description: Those that passengers are being shown.}
        findings: {type: array, items: {$ref: "#/components/schemas/Notice"}, description: "What could be opened as an incident: those that the data declares, then the rest from the largest down."}
        warnings: {type: array, items: {type: string}, description: What is wrong with the sources.}
    Notice:
      type: object
      required: [text, routes, stops]
      properties:
        key: {type: string, description: "A finding's, for an Opening. It stays the same from one poll to the next."}
        effect: {type: string, description: "An alert's, as GTFS Realtime names it."}
        text: {type: string}
        routes: {type: array, items: {type: string}}
        stops: {type: array, items: {type: string}}
    Vehicle:
      type: object
      required: [route, trip, start_time, terminus, late_seconds, position]
      properties:
        route: {type: string}
        trip: {type: string}
        start_time: {type: string, description: Its first scheduled departure.}
        terminus: {type: string, description: A stop's name.}
        late_seconds: {type: integer, description: At its next call.}
        position: {type: array, minItems: 2, maxItems: 2, items: {type: number}, description: "A latitude and a longitude, worked out from its times."}
        calls: {type: array, items: {$ref: "#/components/schemas/Call"}, description: Those that are ahead. Absent in the live view.}
    Call:
      type: object
      required: [stop, name, departure]
      properties:
        stop: {type: string}
        name: {type: string}
        departure: {type: string}
    Disturbance:
      type: object
      description: An entry of a scenario's `incidents`. Routes and stops are names or ids.
      required: [kind]
      additionalProperties: false
      properties:
        kind: {type: string, enum: [closure, road_closure, slowdown, stop_closure, surge, delay, cancellation]}
        routes: {type: array, items: {type: string}, description: "Of a closure, a road closure or a slowdown."}
        from: {type: string, description: "One end of its section. With no ends, it is the whole line."}
        to: {type: string, description: The other end.}
        factor: {type: number, description: How many times as long a slowdown makes the section.}
        stops: {type: array, items: {type: string}, description: Of a stop closure or a surge.}
        per_hour: {type: number, description: A surge's extra passengers.}
        trip: {type: string, description: The trip_id of a delay or a cancellation.}
        start_time: {type: string, description: Picks one repeat of a trip that has frequencies.}
        stop: {type: string, description: Where a delay happens.}
        by: {type: string, description: "Its length, such as 6m."}
        start: {type: string, description: By default now.}
        end: {type: string, description: By default the end of the day. A delay and a cancellation have none.}
    Opening:
      type: object
      description: It needs disturbances, a finding, or both.
      required: [network]
      additionalProperties: false
      properties:
        network: {type: string}
        title: &title {type: string, description: "Up to 100 letters. By default the first disturbance, in words."}
        disturbances: {type: array, items: {$ref: "#/components/schemas/Disturbance"}, description: Up to 100.}
        finding: {type: string, description: The key of one of the live view's findings.}
        spare_buses: &spare {type: integer, description: How many there are for this incident. By default as many as the network has.}
        drill_time: {type: string, description: "Makes it a drill, whose clock starts at this local date and time: 2026-03-10T07:45."}
        plan: {type: boolean, description: Ask for a plan at once.}
        by: &by {type: string, description: "Who does it, in up to 100 letters."}
        note: &note {type: string, description: "Up to 2,000 letters, for the timeline."}
    Cost:
      type: object
      required: [situation, damage, gave_up, demand_estimated]
      properties:
        situation: {type: array, items: {type: string}, description: In words.}
        damage: {type: number, description: By the forecast.}
        gave_up: {type: number, description: How many more people would give up their journeys.}
        demand_estimated: &estimated {type: boolean, description: "The network gives no demand, so the figures are estimates."}
    Act:
      type: object
      description: What comes with every change.
      required: [version]
      additionalProperties: false
      properties:
        version: &version {type: integer, description: "The incident's, as the sender last saw it. If what the request acts on has changed since, it gets 409."}
        by: *by
        note: *note
    Amendment:
      type: object
      description: What is left out stays as it is. A note alone goes in the timeline.
      required: [version]
      additionalProperties: false
      properties:
        version: *version
        by: *by
        note: *note
        title: *title
        disturbances: {type: array, items: {$ref: "#/components/schemas/Disturbance"}, description: "All of them. Give those that stay as they are `declared`."}
        until: {type: string, description: "A new end for the disturbances that are going on, or for all if they are over."}
        spare_buses: *spare
        drill_time: {type: string, description: "The local date and time to which a drill's clock is put forward, by up to 12 hours."}
    Planning:
      type: object
      required: [version]
      additionalProperties: false
      properties:
        version: *version
        by: *by
        note: *note
        time_limit_seconds: {type: number, description: By default the coordinator's search.time_limit.}
    Marking:
      type: object
      required: [version, state]
      additionalProperties: false
      properties:
        version: *version
        by: *by
        note: *note
        state: &state {type: string, enum: [proposed, sent, refused, withdrawn], description: "No plan repeats a refused order, whatever its times."}
    Edit:
      type: object
      description: What is left out stays as it is.
      required: [version]
      additionalProperties: false
      properties:
        version: *version
        by: *by
        note: *note
        stops: &stops {type: array, items: {type: string}, description: "Ids: a hold's one stop; a detour's, from where it leaves the line to where it rejoins; or a shuttle's line."}
        from: &from {type: string, description: "The first minute in which a vehicle is timetabled to leave the order's first stop, or a shuttle's run starts."}
        until: &until {type: string, description: The last such minute.}
        minutes: &minutes {type: integer, description: Of a hold.}
        buses: &buses {type: integer, description: Of a shuttle.}
    Choices:
      type: object
      description: An order as an Edit would give it, and what the rules allow.
      required: [stops, from, until, line, may_serve, most_minutes, most_buses]
      properties:
        stops: *stops
        from: *from
        until: *until
        minutes: *minutes
        buses: *buses
        line: {type: array, items: {$ref: "#/components/schemas/NamedStop"}, description: The line's own stops that are still ahead.}
        may_serve: {type: array, items: {$ref: "#/components/schemas/NamedStop"}, description: "Those that a detour may add, or a shuttle serve."}
        most_minutes: {type: integer}
        most_buses: {type: integer}
    NamedStop:
      type: object
      required: [id, name]
      properties:
        id: {type: string}
        name: {type: string}
    Preview:
      type: object
      description: Its figures are those of the sent and the proposed orders together. It has the street's only if they take under a second.
      required: [order, before, after]
      properties:
        order: {$ref: "#/components/schemas/Order"}
        before: {$ref: "#/components/schemas/Figures"}
        after: {$ref: "#/components/schemas/Figures"}
    IncidentSummary:
      type: object
      required: [id, network, title, drill, opened, proposed, sent]
      properties:
        id: {type: string}
        network: {type: string}
        title: {type: string}
        finding: &finding {type: string, description: The key of the finding that it was opened on.}
        drill: {type: boolean}
        opened: &opened {type: string, format: date-time, description: "By the incident's clock, in the agency's zone."}
        ended: &ended {type: string, format: date-time, description: Absent while it is open.}
        proposed: &proposed {type: integer, description: How many orders await a decision.}
        sent: &sent {type: integer, description: How many have ever been sent.}
    Incident:
      type: object
      required: [id, network, title, drill, opened, proposed, sent, version, language, now, time, disturbances, seen, orders, timeline, returns]
      properties:
        id: {type: string}
        network: {type: string}
        title: {type: string}
        finding: *finding
        drill: {type: boolean}
        opened: *opened
        ended: *ended
        proposed: *proposed
        sent: *sent
        version: {type: integer, description: "It goes up at each change, by a dispatcher or by a plan."}
        language: {type: string, description: Of this answer.}
        now: {type: string, format: date-time, description: "By the incident's clock, which stops when it ends."}
        time: {type: string, description: "The same, as a time of its service day."}
        disturbances: {type: array, items: {$ref: "#/components/schemas/DeclaredDisturbance"}}
        clock_warning: {type: string, description: "On a night when the clocks change, how the incident's times differ from a wall clock's."}
        seen: {type: array, items: {type: string}, description: "What realtime data added to those, when the incident was last changed or planned."}
        spare_buses: *spare
        orders: {type: array, items: {$ref: "#/components/schemas/Order"}, description: "By number, from 1. None is ever removed."}
        gain: {allOf: [{$ref: "#/components/schemas/Gain"}], description: Absent until it has first been worked out.}
        plan: {allOf: [{$ref: "#/components/schemas/Search"}], description: Absent until a plan is asked for.}
        timeline: {type: array, items: {$ref: "#/components/schemas/Event"}, description: The oldest first.}
        returns: {type: array, items: {$ref: "#/components/schemas/Said"}, description: "How each vehicle returns to normal, once it has ended."}
        fault: {type: string, description: Why the orders and the feeds could not be brought up to date.}
        unsaved: *unsaved
    DeclaredDisturbance:
      type: object
      required: [declared, text, over]
      properties:
        declared: {allOf: [{$ref: "#/components/schemas/Disturbance"}], description: With its times written out.}
        text: {type: string}
        over: {type: boolean, description: Its end has passed.}
    Said:
      type: object
      description: Something to tell a driver, or all those of a line.
      required: [subject, action]
      properties:
        subject: &subject {type: string, description: Whom to tell.}
        action: &action {type: string, description: What to tell them.}
    Order:
      type: object
      required: [number, kind, state, at, subject, action, time, until, vehicles, stops, way, was_sent, spent, returns]
      properties:
        number: {type: integer}
        kind: {type: string, enum: [hold, detour, shuttle], description: A detour may only skip stops.}
        state: *state
        at: {type: string, description: When it last changed.}
        by: *by
        note: *note
        subject: *subject
        action: *action
        message: {allOf: [{$ref: "#/components/schemas/Message"}], description: Absent if passengers cannot see the order.}
        route: {type: string, description: A route_id. A shuttle has none.}
        time: {type: string, description: When its first vehicle acts on it.}
        until: {type: string, description: And its last.}
        vehicles: {type: integer}
        stops: {type: array, items: {type: string}, description: "The ids of a hold's stop and the next, of a detour's calls with its ends, or of a shuttle's line."}
        way: {type: array, items: {type: array, minItems: 2, maxItems: 2, items: {type: number}}, description: The latitudes and longitudes along those.}
        worth: {type: number, description: "What the other orders would lose without it, on the street."}
        worth_is_forecast: {type: boolean, description: The worth is by the forecast instead.}
        plan: {type: integer, description: The number of the plan that last proposed or changed it. Absent if a dispatcher did.}
        replaces: {type: integer, description: The number of a sent order that sending this one withdraws.}
        was_sent: {type: boolean}
        spent: {type: boolean, description: No vehicle is left to carry it out.}
        returns: {type: array, items: {$ref: "#/components/schemas/Said"}, description: "How its vehicles return to normal, if it was taken back or replaced after it had been sent."}
    Message:
      type: object
      description: What passengers are told.
      required: [header, description]
      properties:
        header: {type: string}
        description: {type: string}
    Gain:
      type: object
      required: [since, damage, demand_estimated, sent, planned, current, awaits_street]
      properties:
        since: {type: string, description: "The time from which the figures count. It moves on with each plan or new declaration, and after 10 minutes."}
        damage: {type: number, description: "With no order, by the forecast."}
        demand_estimated: *estimated
        sent: {allOf: [{$ref: "#/components/schemas/Figures"}], description: Of the orders in force.}
        planned: {allOf: [{$ref: "#/components/schemas/Figures"}], description: Of those and the proposed ones together.}
        current: {type: boolean, description: It is of the incident's latest version.}
        awaits_street: {type: boolean, description: The street's figures are on their way.}
        error: {type: string, description: Why there are no figures.}
    Figures:
      type: object
      required: [gain]
      properties:
        gain: {type: number, description: By the forecast.}
        street: {allOf: [{$ref: "#/components/schemas/Street"}], description: "Absent until it has been played, and on a network that is too large."}
    Street:
      type: object
      description: The gain over simulated days.
      required: [gain, error, low, high, damage, days]
      properties:
        gain: {type: number, description: The mean.}
        error: {type: number, description: Its standard error.}
        low: {type: number, description: On the worst day.}
        high: {type: number, description: On the best.}
        damage: {type: number, description: The mean with no order.}
        days: {type: integer}
    Search:
      type: object
      description: The last time that a plan was asked for.
      required: [number, at, state, new, changed, dropped, outdated, warnings]
      properties:
        number: {type: integer}
        job: {type: string, description: The id under /v1/jobs. Absent if the search could not start.}
        at: {type: string}
        state: {type: string, enum: [searching, done, failed]}
        new: {type: integer, description: How many orders it proposed.}
        changed: {type: integer, description: How many proposals it revised.}
        dropped: {type: integer, description: How many it withdrew.}
        outdated: {type: boolean, description: "The incident has been changed since, or 30 minutes have passed."}
        error: {type: string, description: Why it failed.}
        warnings: {type: array, items: {type: string}}
    Event:
      type: object
      required: [at, recorded, kind, label]
      properties:
        at: {type: string, description: By the incident's clock.}
        recorded: {type: string, format: date-time, description: By the real one.}
        kind: {type: string, enum: [opened, amended, extended, clock, noted, asked, planned, failed, proposed, revised, dropped, changed, sent, refused, withdrawn, ended]}
        order: {type: integer, description: The number of the order that it concerns.}
        label: {type: string, description: "The kind, in words."}
        text: {type: string, description: The order or the situation as it then was.}
        by: *by
        note: *note
