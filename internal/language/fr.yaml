# French, as a control room speaks it. In double quotes, \_ is a no-break space.
#
# No name follows "de" or "à", which would have to elide or contract with it (d’Opéra, au Havre).
# Write "depuis {from}", "vers {to}" or "à l’arrêt {stop}".

language:
  name: Français
  clock: "{h}\_h\_{mm}"
  date: "{weekday} {day} {month} {year}"
  first_day: 1er
  weekday: {monday: lundi, tuesday: mardi, wednesday: mercredi, thursday: jeudi, friday: vendredi, saturday: samedi, sunday: dimanche}
  month: {
    january: janvier, february: février, march: mars, april: avril, may: mai, june: juin,
    july: juillet, august: août, september: septembre, october: octobre, november: novembre, december: décembre}
  list: {comma: ", ", semicolon: "\_; ", and: et, or: ou}
