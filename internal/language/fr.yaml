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
  duration: {seconds: "{seconds}\_s", milliseconds: "{milliseconds}\_ms"}
  list: {comma: ", ", semicolon: "\_; ", and: et, or: ou}

unit:
  seconds: "{seconds}\_s"
  minutes: "{minutes}\_min"
  minutes_and_seconds: "{minutes}\_min\_{seconds}\_s"
  metres: "{metres}\_m"
  kilometres: "{kilometres}\_km"
  percent: "{percent}\_%"
  passenger_minutes: "voyageurs-minutes"
  estimated_passenger_minutes: "voyageurs-minutes estimés"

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
  reduced_not_tried: "simuler le plan réduit prendrait trop de temps\_: son gain n’est que celui de la prévision"
  slow_start: "le calcul a dû attendre un coordinateur, et le temps a manqué pour évaluer un premier plan"
  slow_reading: "la lecture des données a pris {duration}, soit plus que le temps imparti ({limit})\_: ce plan est le meilleur des plans de départ"
  slow_first_plan: "la lecture des données et l’évaluation d’un premier plan ont pris {duration}, soit plus que le temps imparti ({limit})"
  slow_finishing: "l’évaluation du plan final a pris plus de temps que prévu"
  slow_files: "la création des fichiers a pris plus de temps que prévu"
  late: "{cause}\_; la réponse a {duration} de retard"
  late_overloaded: "{cause}\_; la réponse a {duration} de retard, sur une machine surchargée qui tournait à {percent}\_% de sa vitesse"
  not_finished: "le temps a manqué pendant les dernières vérifications\_: certaines parties du plan ne sont peut-être pas utiles"

stop:
  platform: "quai {code}"
  of_mode: {bus: "arrêt de bus", tram: "station de tram", metro: "station de métro", rail: "gare", other: "arrêt de ligne"}
  of_line: {bus: "arrêt du bus {line}", tram: "station du tram {line}", metro: "station du métro {line}", rail: "gare de la ligne {line}", other: "arrêt de la ligne {line}"}
  towards: "{stop} direction {terminus}"
  side: "arrêt côté {side}, à {metres}\_m du plus proche"
  compass: {n: nord, ne: nord-est, e: est, se: sud-est, s: sud, sw: sud-ouest, w: ouest, nw: nord-ouest}
  id: "arrêt {id}"

vehicle:
  told: "{vehicle}\_: {action}"
  in_service: "Ligne {line}, course de {time} vers {terminus}"
  trip: "Ligne {line}, course de {time} vers {terminus}"
  series: "Ligne {line} direction {termini}"
  spare: "Bus de réserve {names}"
  spare_run: "Bus de réserve {name}, course de {time} vers {terminus}"
  range: "{first} à {last}"
  at: "{vehicles}, à {time}"
  during: "{vehicles}, de {start} à {end}"

instruction:
  wait: "attendre {count}\_min à l’arrêt {stop}"
  cut: "écourter de {count}\_min le stationnement à l’arrêt {stop}"
  skip: "ne pas desservir {stop}"
  serve: "après {from}, desservir {stop}"
  serve_and_rejoin: "après {from}, desservir {stop}, puis reprendre l’itinéraire à l’arrêt {to}"
  reorder: "après {from}, desservir dans cet ordre\_: {stops}"
  run_non_stop: "assurer une course directe depuis {from} vers {to}"
  run: "assurer une course depuis {from} vers {to}, en desservant {via}"
  withdrawn: "ne plus appliquer\_: {action}"

order:
  detour:
    straight: "après {from}, rejoindre directement {to}"
    reordered: "après {from}, desservir dans l’ordre {via}, puis reprendre l’itinéraire à l’arrêt {to}"
    via: "après {from}, desservir {via}, puis reprendre l’itinéraire à l’arrêt {to}"
    leaving_out: "{detour}, sans desservir {stops}"
  hold:
    before_leaving: "{hold} avant le départ"
    on_detour: "{hold}, sur la déviation"
  shuttle:
    once: "assurer une course depuis {from} vers {to}"
    once_each: "assurer chacun une course depuis {from} vers {to}"
    once_each_both_ways: "assurer chacun une course entre {from} et {to}"
    back_and_forth: "faire la navette entre {from} et {to}"
    one_way: "faire la navette depuis {from} vers {to} (retour haut-le-pied)"
    non_stop: "{shuttle}, sans arrêt intermédiaire"
    calling: "{shuttle}, en desservant {via}"

directions:
  set_off: "suivre {street} ({distance})"
  go_on: "tout droit sur {street} ({distance})"
  bear_left: "légèrement à gauche sur {street} ({distance})"
  bear_right: "légèrement à droite sur {street} ({distance})"
  turn_left: "à gauche sur {street} ({distance})"
  turn_right: "à droite sur {street} ({distance})"
  turn_back: "demi-tour sur {street} ({distance})"
  take_exit: "au rond-point, sortie n°\_{exit} sur {street} ({distance})"
  unnamed: "une voie sans nom"
  sentence: "{steps}."

alert:
  diverted: "{vehicles}\_: déviation entre {from} et {to}"
  skips: "{vehicles}\_: {stops}"
  skipped_stops: {one: "{count} arrêt non desservi", other: "{count} arrêts non desservis"}
  adds:
    one: "Le bus qui quitte {from} à {times} dessert ensuite {via}, puis rejoint {to}."
    other: "Les bus qui quittent {from} à {times} desservent ensuite {via}, puis rejoignent {to}."
  leaves_out:
    one: "Le bus qui quitte {from} à {times} ne dessert pas {left_out}."
    other: "Les bus qui quittent {from} à {times} ne desservent pas {left_out}."
  adds_and_leaves_out:
    one: "Le bus qui quitte {from} à {times} dessert ensuite {via}, puis rejoint {to}. Il ne dessert pas {left_out}."
    other: "Les bus qui quittent {from} à {times} desservent ensuite {via}, puis rejoignent {to}. Ils ne desservent pas {left_out}."
  departures: {one: "Passage à l’arrêt {stop}\_: {times}.", other: "Passages à l’arrêt {stop}\_: {times}."}
  underway: "{vehicles}\_: déviation en cours"
  underway_calls: "Le bus est en route et dessert {stops}."
  split: "La circulation est maintenue de part et d’autre du tronçon interrompu, mais aucun véhicule ne le traverse."
  shuttle:
    one_way: "Navette de bus depuis {from} vers {to}"
    both_ways: "Navette de bus entre {from} et {to}"
    non_stop: "Elle circule sans arrêt intermédiaire."
    calls: "Elle dessert {stops}."
    departures: {one: "Départ depuis {from} vers {to}\_: {times}.", other: "Départs depuis {from} vers {to}\_: {times}."}

overview:
  orders: {one: "{count} consigne", other: "{count} consignes"}
  instructions: {one: "{count} instruction", other: "{count} instructions"}
  vehicles: {one: "{count} véhicule", other: "{count} véhicules"}
  islands: {one: "{count} îlot", other: "{count} îlots"}
  under: "moins de {share}"
  forecast: "La prévision, qui suppose une circulation sans aléa et des voyageurs tous informés, donne un gain de {gain} pour un coût de {damage}."
  withdraw_all: "Aucune mesure n’apporte de gain net\_: levez les consignes en cours et laissez le service se dérouler."
  no_order: "Aucune mesure n’apporte de gain net\_: ne donnez aucune consigne et laissez le service se dérouler."
  no_new_order: "Rien ne fait nettement mieux que les consignes en cours\_: n’en donnez pas de nouvelle."
  revision: "Consignes par rapport au plan précédent\_: {counts}."
  revised:
    new: {one: "{count} nouvelle", other: "{count} nouvelles"}
    changed: {one: "{count} modifiée", other: "{count} modifiées"}
    withdrawn: {one: "{count} levée", other: "{count} levées"}
    kept: {one: "{count} maintenue", other: "{count} maintenues"}
  group:
    all: "Consignes"
    new: "Nouvelles consignes"
    changed: "Consignes modifiées"
    withdrawn: "Consignes levées\_: dites aux conducteurs de ne plus les appliquer"
    kept: "Consignes maintenues\_: les conducteurs les ont déjà"
  already_given: "déjà transmise"
  scored: {one: "{count} plan évalué", other: "{count} plans évalués"}
  sketched: {one: "{count} plan estimé", other: "{count} plans estimés"}
  also_scored: {one: "{sketched} et {count} évalué", other: "{sketched} et {count} évalués"}

terminal:
  estimated: "La demande est estimée d’après les horaires\_: tous les chiffres qui suivent sont donc des estimations."
  no_damage: "Sans régulation, la perturbation n’a pas de coût mesurable."
  damage:
    one: "Sans régulation, la perturbation coûte {count} voyageur-minute."
    other: "Sans régulation, la perturbation coûte {count} voyageurs-minutes."
  by_forecast: "selon la prévision"
  on_street: "en simulation"
  worse: "Le plan aggrave la situation\_: son gain est de {gain} {source}, avec {size}."
  gain: "Le plan en récupère {gain} {source}, avec {size}."
  days:
    one: "Sur {count} journée simulée, son gain va de {low} à {high}."
    other: "Sur {count} journées simulées, son gain va de {low} pour la pire à {high} pour la meilleure."
  trials: "Sur {count} essais avec des aléas sur les temps de parcours et la demande, le gain va de {low} à {high}."
  excerpt: "{title} (les {count} principales sur {all}\_; toutes figurent dans orders.csv)"
  replaces: "remplace\_: {order}"
  worth: "apport de {worth}"
  forecast_worth: "apport de {worth} selon la prévision"
  criteria: "Gain prévu, par critère (les trois premiers avant pondération)"
  criterion: {regularity: régularité, transfer: correspondance, punctuality: ponctualité, stranded: sans solution, changes: changements}
  meaning:
    regularity: "attente au départ"
    transfer: "attente en correspondance"
    punctuality: "temps de parcours et retard à bord"
    stranded: "marche à pied ou abandon"
    changes: "ruptures de charge"
  by_vehicle: "{instructions}, véhicule par véhicule, avec l’apport prévu"
  shortlist:
    one: "La plus utile, marquée d’un *, rapporte {gain} à elle seule."
    other: "Les {count} plus utiles, marquées d’un *, rapportent {gain} à elles seules."
  lapsed: "Instructions levées\_: prévenez ces conducteurs"
  derived: "Le scénario ne fixe pas de marges de manœuvre\_: celles-ci ont été déduites des incidents. Collez-les dans le scénario pour les modifier."
  search: "{scored} en {seconds}\_s sur {islands} ({mode}, graine {seed})\_; {ending}."
  ending:
    time_limit: "arrêt à la fin du temps imparti"
    generations: "arrêt à la dernière génération"
    interrupt: "recherche interrompue"
    converged: "la recherche a convergé"

report:
  title: "Plan de régulation, {date}, {time}"
  label: "{name}\_:"
  estimate: "demande estimée"
  footer: "Tous les chiffres proviennent d’un modèle, et non de mesures. La «\_simulation\_» suit chaque voyageur et chaque véhicule, en tenant
    compte de la circulation, des temps d’échange aux arrêts et des voyageurs qui n’ont pas été informés du plan. Un voyageur-minute est une
    minute passée à bord par une personne\_; par défaut, une minute d’attente ou de marche compte double."
  verdict:
    title: "Plan de régulation"
    period: "{day}, de {start} à {end}"
    off_timetable: "Le service s’écarte de l’horaire théorique"
    no_incident: "Aucun incident n’est déclaré"
    incidents: {one: "{count} incident", other: "{count} incidents"}
    incident_list: "Liste des incidents"
    cost:
      one: "Sans régulation, la perturbation coûte {damage} voyageur-minute"
      other: "Sans régulation, la perturbation coûte {damage} voyageurs-minutes"
    wins: "le plan en récupère {gain}"
    wins_share: "le plan en récupère {gain} ({share})"
    loses: "le plan {worse} la situation, avec un gain de {gain}"
    worse: "aggrave"
    no_plan: "{cost}."
    on_street:
      one: "{cost}\_; {outcome} en simulation\_: de {low} à {high} sur {count} journée simulée.{risk}"
      other: "{cost}\_; {outcome} en simulation\_: de {low} pour la pire des {count} journées simulées à {high} pour la meilleure.{risk}"
    with_noise: "{cost}\_; {outcome} selon la prévision, ou entre {low} et {high} si les temps de parcours et la demande varient.{risk}"
    untried: "{cost}\_; {outcome}, si tout se passe comme prévu\_: il n’a pas été testé avec d’autres temps de parcours ni une autre demande."
    risk: " Il {harm}."
    harm: "peut donc être contre-productif"
    warnings: {one: "{count} avertissement", other: "{count} avertissements"}
  scale:
    damage: "Coût sans régulation"
    gain: "Gain avec {size}"
    street_gain: "Gain avec {size}, en simulation"
    forecast: "Selon la prévision"
    unit: "Voyageurs-minutes"
    estimated_unit: "Voyageurs-minutes estimés"
    days: {one: "{unit}\_; fourchette sur {count} journée", other: "{unit}\_; fourchette sur {count} journées"}
    trials: {one: "{unit}\_; fourchette sur {count} essai", other: "{unit}\_; fourchette sur {count} essais"}
  withdrawn:
    title: "Consignes levées depuis le plan précédent\_: prévenez ces conducteurs"
    list: "Consignes et instructions levées"
    forget: "ne plus appliquer «\_{action}\_»"
  figures:
    where: "Où"
    when: "Quand"
    no_script: "La carte et les graphiques nécessitent JavaScript."
    line: "Ligne {line}\_: {from} → {to}"
    spares: "Bus de réserve entre {from} et {to}"
  orders:
    title: "À transmettre aux conducteurs"
    print: "Imprimer"
    choose: "Choisissez une consigne pour la voir sur la carte et le graphique."
    worth_is: "L’apport d’une consigne est le nombre de voyageurs-minutes perdus sans elle."
    worth: "Apport"
    excerpt: "les {count} principales sur {all}"
    rest: "Les {count} autres"
    number: "n°\_{number}"
    replaces: "Remplace «\_{order}\_»"
    forecast: "prévision"
    by_vehicle: "Véhicule par véhicule"
    instructions: "{instructions} pour {vehicles}, avec l’apport prévu"
    shortlist: {one: "La plus utile", other: "Les {count} plus utiles"}
    shortlist_gain: {one: "rapporte {gain} à elle seule", other: "rapportent {gain} à elles seules"}
    shortlisted: "Parmi les plus utiles"
  measures:
    title: "Ce que subissent les voyageurs, selon la prévision"
    minutes: "Minutes, sans pondération"
    people: "Voyageurs"
    undisturbed: "Jour normal"
    baseline: "Sans plan"
    regulated: "Avec le plan"
    change: "Écart"
    better: "mieux"
    worse: "pire"
    waiting: "Attente"
    transfer: "Correspondances"
    riding: "Temps à bord"
    delayed: "Retards à bord"
    walking: "Marche"
    abandoned: "Abandons"
    refused: "Laissés à quai"
    changes: "Ruptures de charge"
    gave_up: "Trajets abandonnés"
  groups:
    title: "Qui y gagne, qui y perd"
    better: "Gagnants"
    worse: "Perdants"
    nobody: "Personne."
    size: {one: "{people} voyageur, {minutes}\_min", other: "{people} voyageurs, {minutes}\_min chacun"}
    origin: "Arrêt de départ"
    each: "Min/voy."
    note: "D’après les trajets que choisissent les voyageurs, hors effets de la surcharge. Les arrêts cités sont ceux où le plus de minutes sont en jeu."
  search:
    title: "Comment le plan a été trouvé"
    effort:
      one: "{scored} en {seconds}\_s sur {islands}, avec {count} migrant accepté. Mode {mode}, graine {seed}."
      other: "{scored} en {seconds}\_s sur {islands}, avec {count} migrants acceptés. Mode {mode}, graine {seed}."
    unfinished: "La recherche n’était pas terminée quand cette page a été produite."
    derived: "Le scénario ne fixait pas les marges de manœuvre des véhicules\_: celles-ci ont été déduites des incidents"

sheet:
  title: "Fiches conducteurs"
  contents: "{detours} et {spares}. Les fiches s’impriment après les consignes."
  detours: {one: "{count} déviation", other: "{count} déviations"}
  spares: "{count} bus de réserve"
  orders: {one: "Consigne", other: "Consignes"}
  status: {kept: "maintenue", changed: "modifiée"}
  plan: "{day}, plan de {time}"
  in_force: "Consignes en vigueur le {day} à {time}"
  none: "Aucune consigne n’est en vigueur."
  drill: "{day} (EXERCICE)"
  credit: "Voirie © les contributeurs d’OpenStreetMap. La signalisation sur place prévaut."
  wait_there: "{stop}\_: attendre {count}\_min"
  cut_there: "{stop}\_: écourter le stationnement de {count}\_min"
  detour:
    title: "Déviation"
    after: "Après"
    call: "Desservir"
    rejoin: "Rejoindre"
    straight: "Direct vers"
    leave_out: {one: "Non desservi", other: "Non desservis"}
    bus: "Course"
    leaves: "Quitte l’itinéraire"
    rejoins: "Le reprend"
    delay: "Écart (min)"
    trip: "{time} vers {terminus}"
  spare:
    title: "Bus de réserve"
    go_empty: "Quitter {from} haut-le-pied et rejoindre {to} pour {time}"
    be_ready: "Se tenir prêt à l’arrêt {stop}"
    wait: "Attendre {count}\_min à l’arrêt {stop}"
    depart: "Départ depuis {from} vers {to}"
    finish: "Fin de mission à l’arrêt {stop}"
    ways: "Itinéraire"
    link: "{from} → {to}"

drawing:
  sign: {hold: "Rétention", skip: "Arrêt non desservi", serve: "Arrêt ajouté", reorder: "Ordre de desserte modifié", shuttle: "Départ de course"}
  map:
    label: "Carte de l’incident et du plan. Les flèches la déplacent\_; les touches plus et moins règlent le zoom."
    zoom_in: "Zoom avant"
    zoom_out: "Zoom arrière"
    incidents: {one: "Incident", other: "Incidents"}
    incident: "Incident {number}"
    plan: "Plan"
    network: "Réseau"
    line: "Ligne {line}"
    closed: "Interruption"
    slowed: "Ralentissement"
    shuttle: "Navette"
    diversion: "Déviation"
    effects: "Gain, perte des voyageurs (jusqu’à {count}\_min)"
    estimated_effects: "Gain, perte des voyageurs (jusqu’à {count}\_min, estimation)"
    effect: "Depuis {stop}\_: gain de {won} et perte de {lost}, en {unit}"
    sign: {hold: "rétention à l’arrêt {stop}", skip: "arrêt {stop} non desservi"}
    credit: "© les contributeurs d’OpenStreetMap"
  diagram:
    label: "Graphique de circulation. {title}"
    none: "Toutes les lignes respectent leur horaire."
    menu: "Ligne"
    instructed: {one: "{title} ({count} instruction)", other: "{title} ({count} instructions)"}
    length: "{kilometres}\_km de haut en bas"
    scheduled: "Horaire théorique"
    baseline: "Sans régulation"
    regulated: "Avec le plan, s’il diffère"
    spare: "Bus de réserve"
    section: "Tronçon perturbé"
  history:
    label: "Gain en fonction de la durée de la recherche"
    axis: "Meilleur gain prévu, en {unit}"
    island: "Îlot {name}"
    islands: "Chacun des {count} îlots"
    migrant: "Accepte un migrant"
    final: "Plan retenu"

watch:
  skips: "Ligne {line}\_: l’arrêt {stop} n’est pas desservi"
  late: "Ligne {line}, course de {start} vers {terminus}\_: {minutes}\_min de retard à l’arrêt {stop}"
  rerouted: "Ligne {line}, course de {start} vers {terminus}\_: déviation"
  gap: "Ligne {line}\_: lacune de {minutes}\_min à l’arrêt {stop}, pour un intervalle prévu de {planned}\_min"
  bunching: "Ligne {line}\_: deux véhicules se suivent à {minutes}\_min à l’arrêt {stop}, pour un intervalle prévu de {planned}\_min"

return:
  all_lines: "Toutes les lignes à l’arrêt {stop}"
  call_again: "reprendre la desserte de l’arrêt {stop}"
  whole_line: "Tous les véhicules de la ligne {line}"
  run_through: "reprendre le service sur toute la ligne"
  no_wait: "respecter l’horaire normal à l’arrêt {stop}"
  finish_wait: "quitter {stop} à {time}, comme prévu par la consigne"
  keep_route: "suivre l’itinéraire normal entre {from} et {to}"
  rejoin: "reprendre l’itinéraire à l’arrêt {to} à {time}"
  finish_detour: "terminer la déviation par {via}, puis reprendre l’itinéraire à l’arrêt {to} à {time}"
  other_order: "poursuivre avec les autres consignes"
  finish_run: "terminer la course à l’arrêt {to} à {time}, puis rentrer au dépôt"
  stay: "rester au dépôt"
  go_on: "continuer vers {to} (arrivée à {time}), puis rentrer au dépôt"
  to_depot: "rentrer au dépôt"

desk:
  clocks_change: "On change d’heure cette nuit, et cet incident garde l’heure des horaires\_: quand il indique {time}, il est {wall}."
  state: {proposed: "proposée", sent: "transmise", refused: "refusée", withdrawn: "levée"}
  event:
    opened: "Incident ouvert"
    amended: "Incident modifié"
    extended: "Heure de fin modifiée"
    clock: "Horloge de l’exercice avancée"
    noted: "Note"
    asked: "Plan demandé"
    planned: "Plan calculé"
    failed: "Échec du calcul"
    proposed: "Consigne {order} proposée"
    revised: "Consigne {order} révisée par le plan"
    dropped: "Consigne {order} écartée par le plan"
    changed: "Consigne {order} modifiée"
    sent: "Consigne {order} transmise"
    refused: "Consigne {order} refusée"
    withdrawn: "Consigne {order} levée"
    ended: "Incident clos"
  cannot:
    no_vehicle: "plus aucun véhicule ne peut appliquer cette consigne\_; modifiez ses horaires ou relancez le calcul"
    taken: "l’un de ses véhicules a déjà une autre consigne à cet endroit\_; levez-la d’abord ou relancez le calcul"
    stop: "les règles du réseau ne permettent pas à ces véhicules de desservir ces arrêts dans cet ordre"
    skip: "les règles du réseau imposent à cette ligne de desservir l’un de ces arrêts"
    hold: "les règles du réseau ne permettent pas une attente de cette durée à cet endroit"
    reach: "deux de ces arrêts sont trop éloignés pour un bus, ou aucune rue ne les relie"
    buses: "il n’y a pas autant de bus de réserve disponibles à cette heure"
    too_late: "un véhicule terminerait sa course plus tard que les règles du réseau ne le permettent"
  refusal:
    changed: "quelqu’un a fait une modification entre-temps ({event}, à {time})\_; vérifiez avant d’agir"
    changed_by: "{by} a fait une modification entre-temps ({event}, à {time})\_; vérifiez avant d’agir"
    state: "action impossible\_: la consigne {order} est {state}"
    ended: "l’incident est clos"
    searching: "un calcul est déjà en cours"
    no_memory: "le coordinateur n’a plus de mémoire libre\_; il devrait en avoir d’ici {seconds}\_s, ou arrêtez un calcul"
    too_large: "il faut pour cela un coordinateur doté de {needed} de mémoire, dont {kept} pour les fichiers et les calculs conservés, et celui-ci a {limit}\_; augmentez son --memory, ou réduisez l’horizon"
    no_change: "rien ne changerait"
    too_long: "un nom compte au plus {name} caractères, et une note {note}"
    nothing_declared: "indiquez ce qui se passe\_: un incident comporte au moins une perturbation"
    no_finding: "les données en temps réel ne signalent plus cette perturbation"
    not_running: "la course «\_{trip}\_» ne circule pas à cette heure-là"
    not_a_time: "«\_{text}\_» n’est pas une heure\_; écrivez par exemple 8\_h\_30"
    ends_too_soon: "la fin ({end}) doit être postérieure à {start}"
    nothing_to_extend: "un retard ou une suppression n’a pas d’heure de fin"
    buses_in_use: "l’un de ces bus de réserve a une consigne en cours\_; levez-la d’abord"
    clock: "seule l’horloge d’un exercice peut être réglée, et seulement vers l’avant, de 12 heures au plus"
    opening: "le poste démarre\_: lecture des réseaux en cours"
    unread: "le poste ne peut pas démarrer tant que ses réseaux et ses incidents sont illisibles\_: {fault}"
    no_incident: "l’incident «\_{id}\_» n’existe pas"
    still_open: "l’incident est en cours\_; clôturez-le d’abord"
    no_network: "le réseau «\_{name}\_» n’existe pas"
    network_name: "le nom d’un réseau compte au plus 64 minuscules sans accent, chiffres, tirets et tirets bas, et commence par une lettre ou un chiffre"
    faulty_network: "le réseau {name} est inutilisable\_: {fault}"
    from_settings: "le réseau {name} provient des paramètres du coordinateur\_; c’est là qu’il se modifie"
    has_incidents: "le réseau {name} a un incident en cours\_; clôturez-le d’abord"
    no_room: "les fichiers des réseaux et des incidents passés dépasseraient {limit}\_Mio\_; supprimez-en, ou augmentez desk.max_files_mib"

console:
  no_answer: "Le coordinateur ne répond pas."
  answered: "Le coordinateur a répondu {status}."
  out_of_date: "Le coordinateur ne répond pas\_: cette page n’est peut-être plus à jour."
  not_kept: "Ce coordinateur n’a ni Redis ni --data\_: les réseaux et les incidents seront perdus à son arrêt."
  unsaved: "Les dernières modifications ne sont pas encore enregistrées et seraient perdues à l’arrêt du coordinateur\_: {fault}"
  warnings: {one: "{count} avertissement", other: "{count} avertissements"}
  label: "{name}\_:"
  save: "Enregistrer"
  cancel: "Annuler"
  delete: "Supprimer"
  bar: {desk: "Régulation", history: "Historique", networks: "Réseaux", jobs: "Calculs", name: "Votre nom", language: "Langue"}
  mode: {metro: "métro", rail: "train", tram: "tram", bus: "bus", other: "ligne"}
  login:
    title: "Ce coordinateur demande son jeton d’accès"
    token: "Jeton"
    hint: "C’est la valeur de la variable ARCHIPEL_API_TOKEN. Il est conservé jusqu’à la fermeture de cet onglet."
    refused: "Ce jeton a été refusé."
    enter: "Entrer"
  map:
    label: "Carte du réseau. Les flèches la déplacent\_; plus et moins règlent le zoom."
    proposed: "Pas encore transmise"
    late: "Véhicule en retard"
    alert: "Info trafic"
  live:
    open: "Incidents en cours"
    since: "depuis {time}"
    to_decide: "{count} à traiter"
    found: "Détecté en temps réel"
    more: {one: "{count} autre", other: "{count} autres"}
    alerts: {one: "{count} info trafic", other: "{count} infos trafic"}
    late: {one: "{count} véhicule en retard", other: "{count} véhicules en retard"}
    none: "Aucune source en temps réel"
    no_data: "Pas encore de données en temps réel"
    as_of: "Données en temps réel de {time}"
    old: "Données en temps réel non affichées ({time})"
  drill:
    tag: "Exercice"
    is: "C’est un exercice"
    time: "Heure de l’exercice"
    offer: "Ce réseau comporte un incident d’entraînement, daté du {time}."
    start: "Lancer l’exercice"
    forward: "Avancer l’horloge de l’exercice"
    minutes: "Minutes"
  kind:
    closure: "Circulation interrompue"
    road_closure: "Route barrée\_: bus déviés"
    slowdown: "Circulation ralentie"
    stop_closure: "Arrêt fermé"
    surge: "Affluence à un arrêt"
    delay: "Véhicule immobilisé"
    cancellation: "Course supprimée"
  field:
    kind: "Nature de la perturbation"
    next_kind: "Autre perturbation"
    lines: "Lignes"
    line: "Ligne"
    from: "Entre"
    to: "Et"
    stops: "Arrêts"
    vehicle: "Véhicule"
    stop: "À l’arrêt"
    factor: "Temps de parcours multiplié par"
    per_hour: "Voyageurs en plus par heure"
    minutes: "Durée en minutes"
    end: "Fin (8h30 ou +45)"
    start: "Début"
    spares: "Bus de réserve"
  form:
    title: "Nouvel incident"
    shortcut: "La touche N mène ici"
    now: "maintenant"
    no_end: "fin de service"
    click_section: "Saisissez les noms, ou cliquez sur deux arrêts. Sans arrêt, toute la ligne est touchée."
    click_stops: "Saisissez les noms, ou cliquez sur des arrêts de la carte."
    click_vehicle: "Saisissez les noms, ou cliquez sur une ligne ou un véhicule en retard."
    no_match: "Aucun résultat."
    remove: "Retirer {name}"
    another: "En ajouter une"
    kept: "{kind}\_: {names}"
    incomplete: "Précisez le lieu\_: une ligne (avec deux arrêts ou aucun), des arrêts ou un véhicule."
    cost: "{unit} perdus sans régulation"
    gave_up: {one: "{count} personne de plus renonce à son trajet.", other: "{count} personnes de plus renoncent à leur trajet."}
    open_and_plan: "Ouvrir et calculer"
    open: "Ouvrir"
  vehicle:
    name: "{time} vers {terminus}"
    next: "prochain arrêt\_: {stop}, {time}"
  incident:
    lasted: "{start} à {end}"
    ended: "Clos"
    plan: "Calculer un plan"
    plan_again: "Recalculer"
    extend: "Prolonger"
    amend: "Modifier"
    forward: "Avancer l’heure"
    end: "Clôturer"
    timeline: "Main courante"
    fault: "Les consignes et les flux publiés n’ont pas pu être actualisés\_: {fault}"
  gain:
    from: "{unit}, à partir de {time}"
    street: "Simulation"
    forecast: "Prévision"
    damage: "Perte sans consigne"
    sent: "Gain des consignes transmises"
    planned: "Gain si toutes sont transmises"
    on_street: "en simulation"
    by_forecast: "selon la prévision"
    change: "{unit} {source}\_: le gain passe de {before} à {after}."
    fault: "Le gain n’a pas pu être calculé\_: {fault}"
  plan:
    searching: "Calcul du plan en cours…"
    so_far: "Encore {seconds}\_s · meilleur gain\_: {gain}"
    of: "Plan de {time}\_: {changes}."
    new: {one: "{count} nouvelle consigne", other: "{count} nouvelles consignes"}
    changed: {one: "{count} révisée", other: "{count} révisées"}
    dropped: {one: "{count} écartée", other: "{count} écartées"}
    no_change: "rien à changer"
    no_order: "aucune consigne ne fait nettement mieux que laisser rouler"
    report: "Rapport complet"
    failed: "Le calcul a échoué\_: {fault}"
    outdated: "L’incident a évolué ou le temps a passé depuis ce plan. Recalculez-le."
  note:
    hint: "Note à joindre à votre prochaine action"
    add: "Consigner"
    label: "Note (facultative)"
  orders:
    proposed: "À traiter"
    sent: "En vigueur"
    were_sent: "Consignes transmises"
    tell: "Consigne levée\_: prévenez les conducteurs"
    past: "Refusées, levées ou écartées ({count})"
    sent_count: {one: "{count} consigne transmise", other: "{count} consignes transmises"}
    number: "Consigne {number}"
    new: "nouvelle"
    revised: "révisée"
    replaces: "remplace la {number}"
    done: "exécutée"
    too_late: "trop tard"
    worth: "apport\_: {worth}"
    forecast_worth: "apport prévu\_: {worth}"
    worth_is: "Les voyageurs-minutes perdus sans cette consigne"
    was_proposed: "Proposée à {time}"
    was_sent: "Transmise à {time}"
    was_refused: "Refusée à {time}"
    was_withdrawn: "Levée à {time}"
    was_taken_out: "Écartée à {time}"
    send: "Transmettre"
    edit: "Modifier"
    take_out: "Écarter"
    refuse: "Refuser"
    withdraw: "Lever"
    was_refused_by_driver: "Refus du conducteur"
    propose: "Reproposer"
  edit:
    title: "Modifier la consigne {number}"
    wait_at: "Attendre à"
    after: "Après"
    call_at: "Desservir"
    rejoin: "Reprendre à"
    add: "Ajouter un arrêt après celui-ci"
    remove: "Retirer cet arrêt"
    from: "Premier à"
    until: "Dernier à"
    minutes: "Attente en minutes"
    buses: "Nombre de bus"
    propose: "Proposer la modification"
    stays: "La consigne {number} reste en vigueur tant que la nouvelle n’est pas transmise."
  extend:
    title: "Quand l’incident prendra-t-il fin\_?"
    until: "Heure de fin"
    hint: "Indiquez une heure, ou +15 pour 15 minutes après {time}. Recalculez ensuite le plan."
  amend:
    title: "Modifier l’incident"
    name: "Titre"
  end:
    title: "Clôturer l’incident"
    hint: "Toutes les consignes sont levées. Voici comment les véhicules reviennent à la normale\_:"
    nobody: "Aucun véhicule n’a de consigne à lever."
    confirm: "Clôturer maintenant"
    returns: "Retour à la normale\_: prévenez les conducteurs"
  published:
    title: "Diffusion"
    none: "Les voyageurs sont informés des déviations et des navettes une fois celles-ci transmises."
    copy: "Copier"
    sheets: "Fiches à imprimer"
    back: "Retour à l’incident"
    print: "Imprimer"
  history:
    timeline: "CSV"
    scenario: "Scénario"
    search: "Rechercher"
    none: "Aucun incident."
    incident: "Incident"
    network: "Réseau"
    opened: "Ouverture"
    lasted: "Durée"
    sent: "Consignes"
    open: "en cours"
    confirm: "Supprimer définitivement «\_{title}\_» et sa main courante\_?"
  network:
    one: "Réseau"
    none: "Il n’y a pas encore de réseau. Créez-en un à partir de ses horaires GTFS, ou ajoutez la ville de démonstration pour essayer."
    add: "Créer un réseau"
    add_demo: "Ajouter la ville de démonstration"
    confirm: "Supprimer le réseau {name}\_? Ses incidents passés sont conservés."
    from_settings: "Défini dans les paramètres du coordinateur"
    fault: "Le réseau {name} n’a pas pu être lu\_: {fault}"
    runs_out:
      one: "Les horaires expirent aujourd’hui, le {date}. Remplacez-les."
      other: "Les horaires expirent le {date}\_: il reste {count} jours, aujourd’hui compris. Remplacez-les."
    ran_out: "Les horaires ont expiré le {date}. Ils ne peuvent plus servir qu’à un exercice."
    last_day: "Horaires jusqu’au"
    zone: "Fuseau horaire"
    spare_buses: "Bus de réserve"
    realtime: "Temps réel"
    followed: "Suivi"
    feeds: "Flux publiés"
    feeds_hint: "Les consignes transmises, en GTFS Realtime, pour les calculateurs d’itinéraires. Aucun jeton n’est requis."
  setup:
    change: "Modifier le réseau {name}"
    name: "Nom (minuscules sans accent, chiffres et tirets)"
    taken: "Le réseau {name} existe déjà. Choisissez un autre nom, ou modifiez ce réseau."
    feeds: "Horaires (un ou plusieurs fichiers zip GTFS)"
    demand: "Demande (CSV). À défaut, elle est estimée d’après les horaires."
    roads: "Voirie (PBF OpenStreetMap). À défaut, les temps des bus sont estimés à vol d’oiseau."
    spares: "Bus de réserve"
    minutes: "Délai d’arrivée en minutes"
    language: "Langue des consignes"
    realtime: "URL GTFS Realtime, une par ligne. Les paramètres du coordinateur doivent les autoriser."
    rules: "Marges de manœuvre et autres réglages d’un scénario"
    rules_hint: "Sans marges de manœuvre, des règles sont déduites pour chaque incident."
    edited: "Vous avez modifié le texte du réseau\_: les champs ci-dessus n’ont plus d’effet sur lui."
    text: "Le réseau, sous la forme d’un scénario sans incident"
    replace: "Remplacer {name}"
    more_files: "Autres fichiers, à citer dans le texte"
    keeps: "Les incidents en cours conservent le réseau tel qu’il était à leur ouverture."
    uploading: "Envoi en cours…"
    reading: "Lecture du réseau…"
  cluster:
    workers: "Nœuds de calcul"
    node: "Nœud"
    islands: "Îlots"
    coordinator: "Le coordinateur"
    idle: "Ne participe pas\_: {why}"
    limited: "Ne participe qu’à certains calculs\_: {why}"
    alone: "Pour ajouter des nœuds de calcul, lancez le coordinateur avec --redis."
    standby: "Coordinateur de secours"
    redis_full: "Redis est plein."
    redis_down: "Redis est injoignable\_: le coordinateur calcule seul."
    no_jobs: "Aucun pour l’instant. Chaque plan demandé donne lieu à un calcul."
  job:
    state: {queued: "en attente de mémoire", searching: "en cours", finishing: "finalisation", done: "terminé", failed: "échec"}
    wins: "récupère {gain} {measure}"
    so_far: "{measure}, récupérés jusqu’ici"
    facts: "Encore {seconds}\_s · {scored} sur {islands}"
    best: "Le meilleur plan jusqu’ici"
    time_used: "Temps écoulé"
    stop: "Arrêter et prendre ce plan"
  untick:
    order: "Décochez une consigne pour voir le gain sans elle."
    instruction: "Décochez une instruction pour voir le gain sans elle."
    keep: "Conserver\_: {text}"
    scoring: "Réévaluation du plan…"
    no_gain: "Ce choix n’a pas de gain\_:"
    without: "Avec {what} en moins, le plan récupère"
    less: "{unit} {source}, contre {whole}, soit {difference} de moins."
    more: "{unit} {source}, contre {whole}, soit {difference} de plus."
    hint: "Les téléchargements suivent votre choix. La page ci-dessus montre toujours le plan entier."
    download: "Télécharger"
