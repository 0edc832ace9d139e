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

unit:
  seconds: "{seconds}\_s"
  minutes: "{minutes}\_min"
  minutes_and_seconds: "{minutes}\_min\_{seconds}\_s"

incident:
  line: {bus: "Bus {name}", tram: "Tram {name}", metro: "Métro {name}", rail: "Train {name}", other: "Ligne {name}"}
  more: "{count} autres"
  section: " entre {from} et {to}"
  trip: "{line}, course de {time} vers {terminus}"
  each_trip: "{line}, toutes les courses vers {terminus}"
  closure: "{lines}\_: circulation interrompue{section}"
  road_closure: "{lines}\_: route barrée{section}"
  slowdown: "{lines}\_: circulation ralentie{section} (temps de parcours multiplié par {factor})"
  stop_closure:
    one: "L’arrêt {stops} est fermé"
    other: "Les arrêts {stops} sont fermés"
  surge:
    one: "{stops}\_: affluence, {count} voyageur de plus par heure"
    other: "{stops}\_: affluence, {count} voyageurs de plus par heure"
  delay: "{trip}\_: retard de {duration} à l’arrêt {stop}"
  cancellation: "{trip}\_: suppression"
  from: "{incident} à partir de {start}"
  until: "{incident} jusqu’à {end}"
  from_until: "{incident} de {start} à {end}"
  late_trip: "1 course a {duration} de retard"
  late_trips: "{count} courses ont au moins {least} de retard ({worst} pour la plus retardée)"
  rerouted_trip: "{trip}\_: déviation ou arrêts non desservis"
  rerouted_trips: "{lines}\_: {count} courses sont déviées ou ne desservent pas tous leurs arrêts"

derived:
  diverted: "Les bus qui passent à proximité peuvent être déviés vers {stops}."
  held: "Les véhicules des lignes touchées peuvent être retenus."
  connecting: "Les lignes en correspondance avec un véhicule en retard peuvent l’attendre."
  nothing: "aucune perturbation"

warning:
  instructions_not_weighed: "faute de temps, l’apport de certaines instructions n’a pas été calculé\_: elles ne valent peut-être pas leur coût"
  orders_not_weighed: "faute de temps, l’apport de certaines consignes n’a pas été calculé\_: elles ne sont peut-être pas utiles"
  no_noise: "faute de temps, le plan n’a pas été testé avec des aléas sur les temps de parcours et la demande"
  no_street: "faute de temps, le plan n’a pas été testé en simulation\_: son gain n’est que celui de la prévision"
  few_days:
    one: "faute de temps, le plan n’a été simulé que sur {count} journée au lieu de {wanted}"
    other: "faute de temps, le plan n’a été simulé que sur {count} journées au lieu de {wanted}"
  may_lose:
    one: "le gain peut être négatif\_: il l’a été dans {count} essai sur {trials} avec des aléas sur les temps de parcours et la demande"
    other: "le gain peut être négatif\_: il l’a été dans {count} essais sur {trials} avec des aléas sur les temps de parcours et la demande"
  too_many_withdrawn: "il faudrait lever plus de consignes antérieures que max_orders ne le permet\_; relancez le calcul à partir de ce plan, ou relevez la limite"
  wins_too_little: "la consigne {number} apporte trop peu selon la prévision\_; elle est conservée parce qu’elle était gagnante sur les journées simulées pendant la recherche, mais elle n’a pas été testée seule en simulation"
  does_not_pay: "le meilleur plan trouvé n’apporte pas assez en simulation\_: aucune consigne n’est donnée"
  slow_reading: "la lecture des données a pris {duration}, soit plus que le temps imparti ({limit})\_: ce plan est le meilleur des plans de départ"
