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
  list: {comma: ", ", semicolon: "; ", and: and, or: or}

unit:
  seconds: "{seconds} s"
  minutes: "{minutes} min"
  minutes_and_seconds: "{minutes} min {seconds} s"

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
  slow_reading: "reading took {duration}, longer than the time limit of {limit}, so this is the best first plan"
