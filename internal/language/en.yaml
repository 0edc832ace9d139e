# English, which stands in for whatever another catalogue lacks. docs/languages.md says how to add one.

language:
  name: English
  # {h} is the hour, and {hh} the hour in two digits.
  clock: "{hh}:{mm}"
  date: "{weekday} {day} {month} {year}"
  first_day: "1"
  weekday: {monday: Monday, tuesday: Tuesday, wednesday: Wednesday, thursday: Thursday, friday: Friday, saturday: Saturday, sunday: Sunday}
  month: {
    january: January, february: February, march: March, april: April, may: May, june: June,
    july: July, august: August, september: September, october: October, november: November, december: December}
  duration: {seconds: "{seconds}s", milliseconds: "{milliseconds}ms"}
  list: {comma: ", ", semicolon: "; ", and: and, or: or}

unit:
  seconds: "{seconds} s"
  minutes: "{minutes} min"
  minutes_and_seconds: "{minutes} min {seconds} s"
  metres: "{metres}\_m"
  kilometres: "{kilometres}\_km"
  percent: "{percent}%"
  passenger_minutes: "passenger-minutes"
  estimated_passenger_minutes: "estimated passenger-minutes"

# A sentence for each incident. {section} is empty, or the message of that name.
incident:
  line: {bus: "Bus {name}", tram: "Tram {name}", metro: "Metro {name}", rail: "Rail line {name}", other: "Line {name}"}
  more: "{count} more"
  section: " between {from} and {to}"
  trip: "{line}, {time} to {terminus},"
  each_trip: "Each trip of {line} to {terminus}"
  closure:
    one: "{lines} is closed{section}"
    other: "{lines} are closed{section}"
  road_closure: "The road of {lines} is closed{section}"
  slowdown:
    one: "{lines} is slowed{section} to {factor} times the running time"
    other: "{lines} are slowed{section} to {factor} times the running time"
  stop_closure:
    one: "{stops} is closed"
    other: "{stops} are closed"
  surge: "{count} more passengers an hour come to {stops}"
  delay: "{trip} is held up for {duration} at {stop}"
  cancellation: "{trip} is cancelled"
  from: "{incident} from {start}"
  until: "{incident} until {end}"
  from_until: "{incident} from {start} until {end}"
  late_trip: "1 trip runs {duration} late"
  late_trips: "{count} trips run {least} late or more, the worst by {worst}"
  rerouted_trip: "{trip} is rerouted or skips stops"
  rerouted_trips: "{count} trips of {lines} are rerouted or skip stops"

# The comments in flexibility that was derived.
derived:
  diverted: "Nearby buses may be sent to {stops}."
  held: "The lines that are hit may be held."
  connecting: "Lines that meet a late vehicle may wait for it."
  nothing: "nothing is disturbed"

warning:
  instructions_not_weighed: "time ran short, so some instructions have no worth and may not earn their cost"
  orders_not_weighed: "time ran short, so some orders have no worth and may not earn their place"
  no_noise: "time ran short, so the plan was not tried under noise in running times and demand"
  no_street: "time ran short, so the plan was not tried on the street, and its gain is only the forecast's"
  few_days: "time ran short, so the plan was tried on the street on {count} days, not {wanted}"
  may_lose: "the gain may be negative: it was in {count} of {trials} trials with noise in running times and demand"
  too_many_withdrawn: "more of the earlier orders should be withdrawn than max_orders allows; plan again from this plan, or raise the limit"
  wins_too_little: "order {number} wins too little on the forecast; it stays because it won on the search's simulated days, but was not tried alone on the street"
  does_not_pay: "the best plan that was found does not pay on the street, so nothing is ordered"
  reduced_not_tried: "trying the reduced plan on the street would take too long, so its gain is only the forecast's"
  slow_start: "the job had to wait for a coordinator, which left no time to score a first plan"
  slow_reading: "reading took {duration}, longer than the time limit of {limit}, so this is the best first plan"
  slow_first_plan: "reading and scoring a first plan took {duration}, longer than the time limit of {limit}"
  slow_finishing: "scoring the final plan took longer than expected"
  slow_files: "making the files took longer than expected"
  late: "{cause}; the answer is {duration} late"
  late_overloaded: "{cause}; the answer is {duration} late, on an overloaded machine that ran at {percent}% of its speed"
  not_finished: "time ran out during the final checks, so parts of the plan may not earn their place"

# What tells a stop from another of the same name.
stop:
  platform: "platform {code}"
  of_mode: {bus: "bus stop", tram: "tram stop", metro: "metro stop", rail: "rail stop", other: "line stop"}
  of_line: {bus: "bus {line} stop", tram: "tram {line} stop", metro: "metro {line} stop", rail: "rail {line} stop", other: "line {line} stop"}
  towards: "{stop} towards {terminus}"
  side: "{side} stop, {metres} m from the next"
  compass: {n: north, ne: north-east, e: east, se: south-east, s: south, sw: south-west, w: west, nw: north-west}
  id: "stop {id}"

# Whom an order or an instruction is for.
vehicle:
  told: "{vehicle}: {action}"
  in_service: "Line {line}, {time} to {terminus}"
  trip: "Line {line}, the {time} to {terminus}"
  series: "Line {line} towards {termini}"
  spare: {one: "Spare bus {names}", other: "Spare buses {names}"}
  spare_run: "Spare bus {name}, the {time} to {terminus}"
  range: "{first} to {last}"
  at: "{vehicles}, {time}"
  during: "{vehicles}, {start} to {end}"

instruction:
  wait: "wait {count} min at {stop}"
  cut: "cut the stop at {stop} by {count} min"
  skip: "skip {stop}"
  serve: "after {from}, call at {stop}"
  serve_and_rejoin: "after {from}, call at {stop}, then rejoin the route at {to}"
  reorder: "after {from}, call in this order: {stops}"
  run_non_stop: "run non-stop from {from} to {to}"
  run: "run from {from} to {to}, calling at {via}"
  withdrawn: "withdrawn: {action}"

order:
  detour:
    straight: "after {from}, go straight to {to}"
    reordered: "after {from}, call at {via} in that order, and rejoin at {to}"
    via: "after {from}, call at {via}, and rejoin at {to}"
    leaving_out: "{detour}, leaving out {stops}"
  hold:
    before_leaving: "{hold} before leaving"
    on_detour: "{hold}, on the detour"
  shuttle:
    once: "make one run from {from} to {to}"
    once_each: "make one run each from {from} to {to}"
    once_each_both_ways: "make one run each between {from} and {to}"
    back_and_forth: "run back and forth between {from} and {to}"
    one_way: "run one way from {from} to {to} and back empty"
    non_stop: "{shuttle}, non-stop"
    calling: "{shuttle}, calling at {via}"

# A driver's way, street by street.
directions:
  set_off: "along {street} ({distance})"
  go_on: "straight on into {street} ({distance})"
  bear_left: "bear left into {street} ({distance})"
  bear_right: "bear right into {street} ({distance})"
  turn_left: "left into {street} ({distance})"
  turn_right: "right into {street} ({distance})"
  turn_back: "turn round into {street} ({distance})"
  take_exit: "at the roundabout, exit {exit} into {street} ({distance})"
  unnamed: "an unnamed road"
  sentence: "{steps}."

# What passengers read.
alert:
  diverted:
    one: "{vehicles}, is diverted between {from} and {to}"
    other: "{vehicles} is diverted between {from} and {to}"
  skips:
    one: "{vehicles}, skips {stops}"
    other: "{vehicles} skips {stops}"
  skipped_stops: {one: "{count} stop", other: "{count} stops"}
  adds:
    one: "The bus that leaves {from} at {times} then calls at {via}, before {to}."
    other: "The buses that leave {from} at {times} then call at {via}, before {to}."
  leaves_out:
    one: "The bus that leaves {from} at {times} does not call at {left_out}."
    other: "The buses that leave {from} at {times} do not call at {left_out}."
  adds_and_leaves_out:
    one: "The bus that leaves {from} at {times} then calls at {via}, before {to}, and does not call at {left_out}."
    other: "The buses that leave {from} at {times} then call at {via}, before {to}, and do not call at {left_out}."
  departures: "From {stop}: {times}."
  underway: "{vehicles}, is diverted"
  underway_calls: "It is on its way, and calls at {stops}."
  split: "Vehicles run on each side of the closed section, and none runs through it."
  shuttle:
    one_way: "Shuttle bus from {from} to {to}"
    both_ways: "Shuttle bus between {from} and {to}"
    non_stop: "It runs non-stop."
    calls: "It calls at {stops}."
    departures: "From {from} to {to}: {times}."

# What the summary and the report both say of a plan.
overview:
  orders: {one: "{count} order", other: "{count} orders"}
  instructions: {one: "{count} instruction", other: "{count} instructions"}
  vehicles: {one: "{count} vehicle", other: "{count} vehicles"}
  islands: {one: "{count} island", other: "{count} islands"}
  under: "under {share}"
  forecast: "The forecast, in which all runs to time and everybody knows the plan, is a gain of {gain} on a cost of {damage}."
  withdraw_all: "Nothing is clearly better than doing nothing: withdraw the earlier orders, and let the service run."
  no_order: "Nothing is clearly better than doing nothing: give no order, and let the service run."
  no_new_order: "Nothing is clearly better than the orders already given: give no new order."
  revision: "Orders since the earlier plan: {counts}."
  revised: {new: "{count} new", changed: "{count} changed", withdrawn: "{count} withdrawn", kept: "{count} kept"}
  group:
    all: "Orders"
    new: "New orders"
    changed: "Changed orders"
    withdrawn: "Withdrawn orders: tell the drivers to drop these"
    kept: "Kept orders: the drivers have these already"
  already_given: "already given"
  scored: {one: "{count} plan scored", other: "{count} plans scored"}
  sketched: {one: "{count} plan sketched", other: "{count} plans sketched"}
  also_scored: "{sketched} and {count} scored"

# What the command prints.
terminal:
  estimated: "Demand is estimated from the timetable, so every figure here is an estimate."
  no_damage: "With no plan, the disturbance costs nothing that can be measured."
  damage: "With no plan, the disturbance costs {count} passenger-minutes."
  by_forecast: "by the forecast"
  on_street: "on the street"
  worse: "The plan makes it worse: a gain of {gain} {source}, with {size}."
  gain: "The plan wins back {gain} {source}, with {size}."
  days:
    one: "Over {count} simulated day, its gain was {low} on the worst and {high} on the best."
    other: "Over {count} simulated days, its gain was {low} on the worst and {high} on the best."
  trials: "In {count} trials with noise in running times and demand, the gain was between {low} and {high}."
  excerpt: "{title} (the main {count} of {all}; orders.csv has them all)"
  replaces: "in place of: {order}"
  worth: "worth {worth}"
  forecast_worth: "worth {worth} by the forecast"
  criteria: "Won in the forecast, by criterion (the first three before their weights)"
  criterion: {regularity: regularity, transfer: transfer, punctuality: punctuality, stranded: stranded, changes: changes}
  meaning:
    regularity: "waiting for a departure"
    transfer: "waiting for a connection"
    punctuality: "riding, and lateness on board"
    stranded: "walking, or giving up"
    changes: "changing vehicles"
  by_vehicle: "{instructions}, vehicle by vehicle, with their worth by the forecast"
  shortlist: "The {count} most useful, marked *, win {gain} on their own."
  lapsed: "Withdrawn instructions: tell these drivers"
  derived: "The scenario gives no flexibility, so this was derived. Paste it there to change it."
  search: "{scored} in {seconds} s on {islands} ({mode}, seed {seed}); {ending}."
  ending:
    time_limit: "stopped at the time limit"
    generations: "stopped at the last generation"
    interrupt: "interrupted"
    converged: "converged"

# report.html. These texts go into the page as they are, so they must have no < or &.
report:
  title: "Regulation plan, {date} {time}"
  label: "{name}:"
  estimate: "estimated demand"
  footer: >-
    Every figure comes from a model, not from a measurement. “The street” is a simulation of each passenger and vehicle, with
    traffic, boarding time and people who have not heard of the plan. A passenger-minute is one person's minute on board; by default,
    a minute of waiting or walking counts as two.
  verdict:
    title: "Regulation plan"
    period: "{day}, {start} to {end}"
    off_timetable: "The service is off its timetable"
    no_incident: "No incident is declared"
    incidents: {one: "{count} incident", other: "{count} incidents"}
    incident_list: "Incidents"
    cost: "With no plan, the disturbance costs {damage} passenger-minutes"
    wins: "the plan wins back {gain}"
    wins_share: "the plan wins back {gain} ({share})"
    loses: "the plan makes it {worse}, with a gain of {gain}"
    worse: "worse"
    no_plan: "{cost}."
    on_street:
      one: "{cost}; {outcome} on the street: from {low} on the worst of {count} simulated day to {high} on the best{risk}."
      other: "{cost}; {outcome} on the street: from {low} on the worst of {count} simulated days to {high} on the best{risk}."
    with_noise: "{cost}; {outcome} by the forecast, or between {low} and {high} if running times and demand vary{risk}."
    untried: "{cost}; {outcome}, if all runs as forecast: it was not tried with other running times and demand."
    risk: ", so it {harm}"
    harm: "may do harm"
    warnings: {one: "{count} warning", other: "{count} warnings"}
  scale:
    damage: "Cost with no plan"
    gain: "Won back by {size}"
    street_gain: "Won back by {size}, on the street"
    forecast: "By the forecast"
    unit: "Passenger-minutes"
    estimated_unit: "Estimated passenger-minutes"
    days: {one: "{unit}; the bracket spans {count} day", other: "{unit}; the bracket spans {count} days"}
    trials: {one: "{unit}; the bracket spans {count} trial", other: "{unit}; the bracket spans {count} trials"}
  withdrawn:
    title: "Withdrawn from the earlier plan: tell these drivers"
    list: "Withdrawn orders and instructions"
    forget: "forget “{action}”"
  figures:
    where: "Where"
    when: "When"
    no_script: "The map and the charts need JavaScript."
    line: "Line {line}: {from} to {to}"
    spares: "Spare buses between {from} and {to}"
  orders:
    title: "What to tell the drivers"
    print: "Print"
    choose: "Choose one to see it on the map and the diagram."
    worth_is: "Worth is the passenger-minutes lost without it."
    worth: "Worth"
    excerpt: "the main {count} of {all}"
    rest: "The other {count}"
    number: "no. {number}"
    replaces: "In place of “{order}”"
    forecast: "forecast"
    by_vehicle: "Vehicle by vehicle"
    instructions: "{instructions} for {vehicles}, with their worth by the forecast"
    shortlist: "The {count} most useful"
    shortlist_gain: "win {gain} on their own"
    shortlisted: "Among the most useful"
  measures:
    title: "What passengers bear, by the forecast"
    minutes: "Minutes, unweighted"
    people: "People"
    undisturbed: "Normal day"
    baseline: "No plan"
    regulated: "With plan"
    change: "Change"
    better: "better"
    worse: "worse"
    waiting: "Waiting"
    transfer: "Transfers"
    riding: "Riding"
    delayed: "Delays on board"
    walking: "Walking"
    abandoned: "Giving up"
    refused: "Refused boardings"
    changes: "Changes of vehicle"
    gave_up: "Journeys given up"
  groups:
    title: "Who is better off, and who is worse off"
    better: "Better off"
    worse: "Worse off"
    nobody: "Nobody."
    size: {one: "{people} person, by {minutes} min each", other: "{people} people, by {minutes} min each"}
    origin: "Setting off from"
    each: "Min each"
    note: "By the journeys that people choose, before crowding. The stops are those with the most minutes at stake."
  search:
    title: "How the plan was found"
    effort:
      one: "{scored} in {seconds} s on {islands}, which accepted {count} migrant. Mode {mode}, seed {seed}."
      other: "{scored} in {seconds} s on {islands}, which accepted {count} migrants. Mode {mode}, seed {seed}."
    unfinished: "The search had not ended when this page was made."
    derived: "The scenario did not say what vehicles may do, so this was derived"

# The drivers' sheets, in report.html too.
sheet:
  title: "Sheets for the drivers"
  contents: "{detours} and {spares}. They are printed after the orders."
  detours: {one: "{count} detour", other: "{count} detours"}
  spares: {one: "{count} spare bus", other: "{count} spare buses"}
  orders: {one: "Order", other: "Orders"}
  status: {kept: "kept", changed: "changed"}
  plan: "{day}, plan of {time}"
  in_force: "Orders in force on {day} at {time}"
  none: "No order is in force."
  drill: "{day} (DRILL)"
  credit: "Streets © OpenStreetMap contributors. Signs on the street come first."
  wait_there: "{stop}: wait {count} min"
  cut_there: "{stop}: cut the stop by {count} min"
  detour:
    title: "Detour"
    after: "After"
    call: "Call at"
    rejoin: "Rejoin at"
    straight: "Go straight to"
    leave_out: "Leave out"
    bus: "Bus"
    leaves: "Leaves the route"
    rejoins: "Rejoins it"
    delay: "Extra minutes"
    trip: "The {time} to {terminus}"
  spare:
    title: "Spare bus"
    go_empty: "Leave {from} empty, and go to {to} by {time}"
    be_ready: "Be ready at {stop}"
    wait: "Wait {count} min at {stop}"
    depart: "Depart from {from} for {to}"
    finish: "Finish at {stop}"
    ways: "The way"
    link: "{from} to {to}"

# What the report's scripts draw.
drawing:
  sign: {hold: "Hold", skip: "Skip", serve: "Added stop", reorder: "New sequence", shuttle: "Start of a run"}
  map:
    label: "Map of the incident and the plan. Arrow keys move it; plus and minus zoom."
    zoom_in: "Zoom in"
    zoom_out: "Zoom out"
    incidents: {one: "Incident", other: "Incidents"}
    incident: "Incident {number}"
    plan: "Plan"
    network: "Network"
    line: "Line {line}"
    closed: "Closed"
    slowed: "Slowed"
    shuttle: "Shuttle"
    diversion: "Diversion"
    effects: "Passengers gain, lose (up to {count} min)"
    estimated_effects: "Passengers gain, lose (up to {count} estimated min)"
    effect: "From {stop}: {won} won and {lost} lost, in {unit}"
    sign: {hold: "hold at {stop}", skip: "skip at {stop}"}
    credit: "© OpenStreetMap contributors"
  diagram:
    label: "Time-distance diagram. {title}"
    none: "Every line keeps to its timetable."
    menu: "Line"
    instructed: {one: "{title} ({count} instruction)", other: "{title} ({count} instructions)"}
    length: "{kilometres} km, top to bottom"
    scheduled: "Timetable"
    baseline: "With no plan"
    regulated: "With the plan, where it differs"
    spare: "Spare bus"
    section: "Incident's section"
  history:
    label: "Gain against the time of the search"
    axis: "Best gain by the forecast, in {unit}"
    island: "Island {name}"
    islands: "Each of {count} islands"
    migrant: "Accepts a migrant"
    final: "Final plan"

# What realtime data shows.
watch:
  skips: "Line {line} does not call at {stop}"
  late: "Line {line}, {start} to {terminus}, is {minutes} min late at {stop}"
  rerouted: "Line {line}, {start} to {terminus}, is rerouted"
  gap: "Line {line} has a gap of {minutes} min at {stop}, where {planned} min is planned"
  bunching: "Line {line} is bunching: {minutes} min between two vehicles at {stop}, where {planned} min is planned"

# How vehicles go back to normal when an order is withdrawn, or an incident ends.
return:
  all_lines: "All lines at {stop}"
  call_again: "call at {stop} again"
  whole_line: "All vehicles of line {line}"
  run_through: "run the whole line again"
  no_wait: "keep to the timetable at {stop}"
  finish_wait: "leave {stop} at {time}, as ordered"
  keep_route: "keep to the usual route from {from} to {to}"
  rejoin: "rejoin the route at {to} at {time}"
  finish_detour: "finish the detour by {via}, and rejoin the route at {to} at {time}"
  other_order: "go on with the other orders"
  finish_run: "finish this run at {to} at {time}, then go back to the depot"
  stay: "stay at the depot"
  go_on: "go on to {to}, arriving at {time}, then go back to the depot"
  to_depot: "go back to the depot"

# The desk's own words, in the API.
desk:
  clocks_change: "The clocks change tonight, and this incident keeps to the timetable’s time: its {time} is {wall} on a watch."
  state: {proposed: "proposed", sent: "sent", refused: "refused", withdrawn: "withdrawn"}
  event:
    opened: "Incident opened"
    amended: "Incident changed"
    extended: "End changed"
    clock: "Drill's clock put forward"
    noted: "Note"
    asked: "Plan asked for"
    planned: "Plan found"
    failed: "No plan could be made"
    proposed: "Order {order} proposed"
    revised: "Order {order} revised by the plan"
    dropped: "Order {order} dropped by the plan"
    changed: "Order {order} changed"
    sent: "Order {order} sent"
    refused: "Order {order} refused"
    withdrawn: "Order {order} withdrawn"
    ended: "Incident ended"
  cannot:
    no_vehicle: "no vehicle can still carry this out; change its times, or plan again"
    taken: "one of its vehicles has another order there; withdraw that first, or plan again"
    stop: "the network's rules do not let these vehicles serve those stops in that order"
    skip: "the network's rules do not let this line leave out one of those stops"
    hold: "the network's rules do not allow a wait of that length there"
    reach: "two of those stops are too far apart for a bus, or no street joins them"
    buses: "there are not that many spare buses free at that time"
    too_late: "a vehicle would end its run later than the network's rules allow"
  refusal:
    changed: "somebody has changed this meanwhile ({event}, at {time}); look again before you act"
    changed_by: "{by} has changed this meanwhile ({event}, at {time}); look again before you act"
    state: "that cannot be done to order {order}, which is {state}"
    ended: "the incident has ended"
    searching: "a plan is being made already"
    no_memory: "the coordinator has no memory free for this; there should be within {seconds} s, or stop a job"
    too_large: "this takes a coordinator with {needed} of memory, of which {kept} for the files and jobs that it keeps, and this one has {limit}; raise its --memory, or shorten the horizon"
    no_change: "nothing would change"
    too_long: "a name may have up to {name} letters, and a note up to {note}"
    nothing_declared: "say what is wrong: an incident needs a disturbance"
    no_finding: "the realtime data no longer shows that"
    not_running: "the trip “{trip}” does not run at that time"
    not_a_time: "“{text}” is not a time; write it as 08:30"
    ends_too_soon: "the end, {end}, must be after {start}"
    nothing_to_extend: "a delay or a cancellation has no end to change"
    buses_in_use: "one of those spare buses has an order; withdraw that first"
    clock: "only a drill's clock can be set, and only forward, by up to 12 hours"
    opening: "the desk is opening: its networks are being read"
    unread: "the desk cannot open until its networks and incidents can be read: {fault}"
    no_incident: "there is no incident “{id}”"
    still_open: "the incident is open; end it first"
    no_network: "there is no network “{name}”"
    network_name: "a network's name has up to 64 lower-case letters from a to z, digits, hyphens and underscores, and starts with a letter or a digit"
    faulty_network: "the network {name} cannot be used: {fault}"
    from_settings: "the network {name} comes from the coordinator's settings; change it there"
    has_incidents: "the network {name} has an open incident; end that first"
    no_room: "the files of networks and past incidents would pass {limit} MiB; delete some of those, or raise desk.max_files_mib"

# The console's pages.
console:
  no_answer: "The coordinator does not answer."
  answered: "The coordinator answered {status}."
  out_of_date: "The coordinator does not answer, so this page may be out of date."
  not_kept: "This coordinator has neither Redis nor --data, so networks and incidents are lost when it stops."
  unsaved: "The last changes are not saved yet, and would be lost if the coordinator stopped: {fault}"
  warnings: {one: "{count} warning", other: "{count} warnings"}
  label: "{name}:"
  save: "Save"
  cancel: "Cancel"
  delete: "Delete"
  bar: {desk: "Desk", history: "History", networks: "Networks", jobs: "Jobs", name: "Your name", language: "Language"}
  mode: {metro: "metro", rail: "rail", tram: "tram", bus: "bus", other: "line"}
  login:
    title: "This coordinator needs its token"
    token: "Token"
    hint: "It is the value of ARCHIPEL_API_TOKEN, and is kept until you close this tab."
    refused: "That token was refused."
    enter: "Enter"
  map:
    label: "Map of the network. Arrow keys move it; plus and minus zoom."
    proposed: "Not sent yet"
    late: "Late vehicle"
    alert: "Alert"
  live:
    open: "Open incidents"
    since: "since {time}"
    to_decide: "{count} to decide"
    found: "Seen in the realtime data"
    more: "{count} more"
    alerts: {one: "{count} alert", other: "{count} alerts"}
    late: {one: "{count} late vehicle", other: "{count} late vehicles"}
    none: "No realtime source"
    no_data: "No realtime data yet"
    as_of: "Realtime data of {time}"
    old: "Realtime data of {time} is not shown"
  drill:
    tag: "Drill"
    is: "This is a drill"
    time: "Time of the drill"
    offer: "This network comes with an incident to practise on, set at {time}."
    start: "Start the drill"
    forward: "Put the drill's clock forward"
    minutes: "Minutes"
  kind:
    closure: "Line closed"
    road_closure: "Road closed: buses go round"
    slowdown: "Slow running"
    stop_closure: "Stop closed"
    surge: "Crowd at a stop"
    delay: "Vehicle held up"
    cancellation: "Trip cancelled"
  field:
    kind: "What has happened"
    next_kind: "What else has happened"
    lines: "Lines"
    line: "Line"
    from: "Between"
    to: "And"
    stops: "Stops"
    vehicle: "Vehicle"
    stop: "At"
    factor: "Times the usual running time"
    per_hour: "Extra passengers an hour"
    minutes: "For how many minutes"
    end: "Until (08:30 or +45)"
    start: "From"
    spares: "Spare buses"
  form:
    title: "New incident"
    shortcut: "Press N to come here"
    now: "now"
    no_end: "the end of the day"
    click_section: "Type names, or click two stops on the map. With no stops, it is the whole line."
    click_stops: "Type names, or click stops on the map."
    click_vehicle: "Type names, or click a line or a late vehicle on the map."
    no_match: "Nothing matches."
    remove: "Remove {name}"
    another: "Add another"
    kept: "{kind}: {names}"
    incomplete: "Say where it is: a line with both ends or neither, some stops, or a vehicle."
    cost: "{unit} lost with no plan"
    gave_up: {one: "{count} more person gives up the journey.", other: "{count} more people give up their journeys."}
    open_and_plan: "Open and plan"
    open: "Open"
  vehicle:
    name: "{time} to {terminus}"
    next: "next {stop}, {time}"
  incident:
    lasted: "{start} to {end}"
    ended: "Ended"
    plan: "Find a plan"
    plan_again: "Plan again"
    extend: "Extend"
    amend: "Change"
    forward: "Skip ahead"
    end: "End"
    timeline: "Timeline"
    fault: "The orders and the published feeds could not be brought up to date: {fault}"
  gain:
    from: "{unit}, from {time} on"
    street: "On the street"
    forecast: "Forecast"
    damage: "Lost with no order"
    sent: "Won back by the sent orders"
    planned: "Won back if all are sent"
    on_street: "on the street"
    by_forecast: "by the forecast"
    change: "{unit} {source}: the gain goes from {before} to {after}."
    fault: "The gain could not be worked out: {fault}"
  plan:
    searching: "Searching for a plan…"
    so_far: "{seconds} s left · best gain so far {gain}"
    of: "Plan of {time}: {changes}."
    new: {one: "{count} new order", other: "{count} new orders"}
    changed: "{count} revised"
    dropped: "{count} dropped"
    no_change: "nothing to change"
    no_order: "nothing is clearly better than letting the service run"
    report: "Full report"
    failed: "No plan could be made: {fault}"
    outdated: "The incident or the time has moved on since this plan. Plan again."
  note:
    hint: "A note to go with your next action"
    add: "Add to the timeline"
    label: "Note (optional)"
  orders:
    proposed: "To decide"
    sent: "In force"
    were_sent: "Orders that were sent"
    tell: "Taken back: tell the drivers"
    past: "Refused, withdrawn or taken out ({count})"
    sent_count: {one: "{count} order sent", other: "{count} orders sent"}
    number: "Order {number}"
    new: "new"
    revised: "revised"
    replaces: "in place of {number}"
    done: "carried out"
    too_late: "too late"
    worth: "worth {worth}"
    forecast_worth: "worth {worth} (forecast)"
    worth_is: "The passenger-minutes that are lost without this order"
    was_proposed: "Proposed at {time}"
    was_sent: "Sent at {time}"
    was_refused: "Refused at {time}"
    was_withdrawn: "Withdrawn at {time}"
    was_taken_out: "Taken out at {time}"
    send: "Send"
    edit: "Change"
    take_out: "Take out"
    refuse: "Refuse"
    withdraw: "Withdraw"
    was_refused_by_driver: "Driver refused"
    propose: "Propose again"
  edit:
    title: "Change order {number}"
    wait_at: "Wait at"
    after: "After"
    call_at: "Call at"
    rejoin: "Rejoin at"
    add: "Add a stop after this one"
    remove: "Remove this stop"
    from: "First at"
    until: "Last at"
    minutes: "Minutes to wait"
    buses: "Buses"
    propose: "Propose the change"
    stays: "Order {number} stays in force until you send the changed one."
  extend:
    title: "When will it be over?"
    until: "Until"
    hint: "Give a time, or +15 for 15 minutes after {time}. Plan again afterwards."
  amend:
    title: "Change the incident"
    name: "Title"
  end:
    title: "End the incident"
    hint: "Every order is withdrawn. This is how the vehicles return to normal:"
    nobody: "No vehicle has anything to undo."
    confirm: "End it now"
    returns: "Back to normal: tell the drivers"
  published:
    title: "Published"
    none: "Passengers are told of detours and shuttles once those are sent."
    copy: "Copy"
    sheets: "Sheets to print"
    back: "Back to the incident"
    print: "Print"
  history:
    timeline: "CSV"
    scenario: "Scenario"
    search: "Search"
    none: "No incident."
    incident: "Incident"
    network: "Network"
    opened: "Opened"
    lasted: "Lasted"
    sent: "Orders sent"
    open: "open"
    confirm: "Delete “{title}” and its timeline for good?"
  network:
    one: "Network"
    none: "There is no network yet. Set one up from its GTFS timetable, or add the demo city to try the desk."
    add: "Set up a network"
    add_demo: "Add the demo city"
    confirm: "Delete the network {name}? Its past incidents stay."
    from_settings: "From the coordinator's settings"
    fault: "The network {name} could not be read: {fault}"
    runs_out:
      one: "The timetable runs out today, {date}. Replace it."
      other: "The timetable runs out on {date}: {count} days are left, with today. Replace it."
    ran_out: "The timetable ran out on {date}. Only a drill can use it."
    last_day: "Timetable until"
    zone: "Time zone"
    spare_buses: "Spare buses"
    realtime: "Realtime data"
    followed: "Followed"
    feeds: "Published feeds"
    feeds_hint: "GTFS Realtime with the sent orders, for trip planners. They need no token."
  setup:
    change: "Change the network {name}"
    name: "Name, in lower-case letters, digits and hyphens"
    taken: "There is a network {name} already. Choose another name, or change that one."
    feeds: "Timetables (GTFS zip, one or more)"
    demand: "Demand (CSV). With none, it is estimated from the timetable."
    roads: "Streets (OpenStreetMap PBF). With none, buses are timed in straight lines."
    spares: "Spare buses"
    minutes: "Minutes to reach an incident"
    language: "Language of the orders"
    realtime: "GTFS Realtime URLs, one on each line. The coordinator's settings must allow them."
    rules: "Flexibility, and all else that a scenario can say"
    rules_hint: "With no flexibility here, rules are derived for each incident."
    edited: "You have edited the network's text, so the fields above no longer change it."
    text: "The network, as a scenario with no incident"
    replace: "Replace {name}"
    more_files: "More files, to name in the text"
    keeps: "Open incidents keep the network as it was when they began."
    uploading: "Uploading…"
    reading: "Reading the network…"
  cluster:
    workers: "Workers"
    node: "Node"
    islands: "Islands"
    coordinator: "The coordinator"
    idle: "Takes no part: {why}"
    limited: "Sits out some jobs: {why}"
    alone: "To add workers, start the coordinator with --redis."
    standby: "A coordinator on standby"
    redis_full: "Redis is full."
    redis_down: "Redis is down: the coordinator searches alone."
    no_jobs: "None yet. Each plan that is asked for is a job."
  job:
    state: {queued: "waiting for memory", searching: "searching", finishing: "finishing", done: "done", failed: "failed"}
    wins: "wins back {gain} {measure}"
    so_far: "{measure}, won back so far"
    facts: "{seconds} s left · {scored} on {islands}"
    best: "The best plan so far"
    time_used: "Time used"
    stop: "Stop and take the plan"
  untick:
    order: "Untick an order to see the gain without it."
    instruction: "Untick an instruction to see the gain without it."
    keep: "Keep: {text}"
    scoring: "Scoring the plan again…"
    no_gain: "This choice has no gain:"
    without: "Without {what}, the plan wins back"
    less: "{unit} {source}: {difference} less than {whole}."
    more: "{unit} {source}: {difference} more than {whole}."
    hint: "The downloads follow your choice. The page above still shows the whole plan."
    download: "Download"
