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
