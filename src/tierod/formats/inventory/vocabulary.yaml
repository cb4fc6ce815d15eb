# The words that tierod understands in an inventory. The mappings are model-labelled.
# Case, accents and punctuation do not matter. To add words, write a file of this same form with
# only your additions and give it with --vocabulary; yours win.
format: 1

# Headings, the most telling first.
columns:
  id: id, identifier, identificativo, identificatore, identificador, codice, codigo, code,
    asset id, place id, κωδικός
  name: name, full name, display name, building name, nome, denominazione, denominazi, denominaz,
    denom, nome bene, nome del bene, nombre, denominación, denominacio, denominaci, nom, όνομα, ονομασία,
    ονομασία μνημείου, title, titolo, título, τίτλος, local name, nam
  municipality: municipality, comune, municipio, municipi, δήμος, town, city, città, ciudad, πόλη
  # Holds words, codes (M1, RC2, A) or GEM taxonomy strings.
  typology: typology, tipologia, tipologia edilizia, tipologia architettonica, τυπολογία, taxonomy,
    tassonomia, gem taxonomy, building type, type, tipo, tipus, τύπος, tipo edificio,
    tipo de edificio, vulnerability class, classe di vulnerabilità, classe vulnerabilità,
    clase de vulnerabilidad, κλάση τρωτότητας, ems98, ems 98, ems class, ems98 class
  # Holds words only, since an "A" here may mean anything.
  category: sotto tipo, sottotipo, subtipo, tipo bene, tipo di bene, tipo del bene, tipo de bien,
    tipo de monumento, definizione, είδος, είδος μνημείου, τύπος μνημείου, kind, category,
    categoria, κατηγορία, class, classe, clase, classification, classificazione, clasificación
  lon: lon, longitude, longitudine, longitud, long, lng, γεωγραφικό μήκος, γεωγρ μήκος,
    longitude coordinate, lon wgs84, longe, x, coord x, x coord, coordinata x, coordenada x,
    point x, x utm, utm x, easting, east, est, este, utmeste, utm este, utm est, χ
  lat: lat, latitude, latitudine, latitud, γεωγραφικό πλάτος, γεωγρ πλάτος, latitude coordinate,
    lat wgs84, latn, y, coord y, y coord, coordinata y, coordenada y, point y, y utm, utm y,
    northing, north, nord, norte, utmnorte, utm norte, utm nord, υ, ψ
  geometry: wkt, geometry, geom, the geom, wkt geom, geometria, γεωμετρία, shape, location, point
  count: buildings, number of buildings, n buildings, edifici, numero edifici, numero di edifici,
    n edifici, edificios, número de edificios, κτίρια, κτήρια, αριθμός κτιρίων, count, number
  intensity: intensity, intensità, intensidad, ένταση, macroseismic intensity,
    intensità macrosismica, intensità mcs, imcs, mcs, mmi
  pga: pga, peak ground acceleration, accelerazione, aceleración, επιτάχυνση
  soil: soil, soil class, ground type, soil type, site class, suolo, sottosuolo,
    categoria di sottosuolo, categoria sottosuolo, terreno, suelo, tipo de suelo, έδαφος,
    κατηγορία εδάφους
  topography: topography, topografia, categoria topografica, τοπογραφία
  # Of the whole row, not of each of its buildings.
  value: value, replacement cost, total repl cost, total repl cost eur, total repl cost usd, valore,
    costo di ricostruzione, valor, coste de reposición, αξία, κόστος αντικατάστασης
  structural_value: structural, value structural
  nonstructural_value: nonstructural, value nonstructural
  occupants: occupants, occupants per asset, occupanti, residenti, abitanti, ocupantes, habitantes,
    ένοικοι, κάτοικοι, residents, night, occupants night
  importance: importance, importanza, rilevanza, importancia, σπουδαιότητα
  use: use, uso, frequenza d uso, χρήση
  period: period, fundamental period, periodo proprio, periodo fundamental, ιδιοπερίοδος
  capacity_class: capacity class, classe di capacità, clase de capacidad
  dy: dy
  ay: ay
  du: du
  fragility: fragility, fragility id, fragilità, fragilidad
  damage: damage, damage grade, observed damage, danno, grado di danno, daño, grado de daño, βλάβη,
    βαθμός βλάβης, damage level, livello di danno, livello danno, nivel de daño
  height: height, height class, altezza, classe di altezza, altura, ύψος
  year: year, year built, year of construction, construction year, anno di costruzione,
    anno costruzione, año de construcción, año construcción, έτος κατασκευής, anno, año, έτος,
    construction period, epoca, periodo de construcción
  storeys: storeys, stories, floors, number of storeys, number of floors, piani, numero piani,
    numero di piani, n piani, plantas, número de plantas, pisos, όροφοι, αριθμός ορόφων
  church_index: church index, iv, indice chiesa, indice di vulnerabilità, indice vulnerabilità
  gndt_index: gndt index, gndt, iv gndt, indice gndt
  regional_factor: regional factor, fattore regionale, factor regional, περιφερειακός συντελεστής
  maintenance: maintenance, state of maintenance, upkeep, condition, manutenzione,
    stato di manutenzione, stato di conservazione, stato conservazione, conservazione, consistenza,
    consit, mantenimiento, estado de conservación, conservación, συντήρηση, κατάσταση διατήρησης,
    κατάσταση, stato, estado
  materials: materials, quality of materials, material quality, materiali, qualità dei materiali,
    qualità materiali, materiales, calidad de los materiales, υλικά, ποιότητα υλικών
  plan: plan, plan regularity, regularity in plan, pianta, regolarità in pianta, planta,
    regularidad en planta, κάτοψη, κανονικότητα σε κάτοψη
  elevation: elevation, regularity in elevation, alzato, elevazione, regolarità in altezza,
    regolarità in elevazione, alzado, regularidad en altura, όψη, κανονικότητα καθ ύψος
  position: position, aggregate, position in block, posizione, aggregato, posizione nell aggregato,
    posición, posición en la manzana, θέση
  retrofit: retrofit, retrofitting, strengthening, interventi, consolidamento, rinforzo, refuerzo,
    intervenciones, ενίσχυση, επεμβάσεις
  morphology: morphology, site morphology, morfologia, morfologia del sito, μορφολογία
  structural_system: structural system, sistema strutturale, sistema estructural, φέρων οργανισμός
  neighbours: neighbours, neighbors, edifici adiacenti, edificios colindantes, γειτονικά κτίρια
  soft_storey: soft storey, soft story, piano soffice, piano debole, planta débil, piso blando,
    μαλακός όροφος, πιλοτή
  added_storeys: added storeys, added stories, sopraelevazione, sopraelevazioni, remonta,
    plantas añadidas, προσθήκη ορόφων
  heavy_roof: heavy roof, copertura pesante, tetto pesante, cubierta pesada, βαριά στέγη
  stepped_foundation: stepped foundation, fondazioni sfalsate, cimentación escalonada,
    ανισόσταθμη θεμελίωση
  staggered_floors: staggered floors, piani sfalsati, solai sfalsati, forjados desnivelados,
    ανισόσταθμα πατώματα
  torsion: torsion, torsione, στρέψη
  short_columns: short columns, pilastri tozzi, pilastri corti, pilares cortos, κοντά υποστυλώματα

# The first word of a type or a name decides: "Chiesa del Monastero" is a church.
types:
  church: chiesa, chiese, chiesetta, chiesuola, duomo, cattedrale, cattedrali, concattedrale,
    basilica, basiliche, pieve, pievi, collegiata, santuario, santuari, oratorio, oratori, cappella,
    cappelle, battistero, parrocchiale, sinagoga, iglesia, iglesias, catedral, catedrales,
    concatedral, colegiata, ermita, ermitas, ermitorio, capilla, capillas, parroquia,
    templo parroquial, església, esglésies, capella, ναός, ναοί, ι ν, ναΐσκος, ναΰδριο, εκκλησία,
    εκκλησίες, εκκλησάκι, παρεκκλήσι, παρεκκλήσιο, εξωκκλήσι, ξωκλήσι, καθολικό, βασιλική,
    μητρόπολη, συναγωγή
  palace: palazzo, palazzi, palazzina, palazzetto, villa, ville, reggia, episcopio, municipio,
    palacio, palacios, palacete, palau, casa palacio, casa consistorial, ayuntamiento, ajuntament,
    pazo, ανάκτορο, ανάκτορα, παλάτι, μέγαρο, αρχοντικό, αρχοντικά, έπαυλη, δημαρχείο
  monastery: monastero, monasteri, convento, conventi, abbazia, abbazie, badia, certosa, eremo,
    complesso conventuale, complesso monastico, monasterio, monasterios, conventos, exconvento,
    abadía, cartuja, monestir, μονή, μονές, ι μ, μοναστήρι, μοναστήρια, σκήτη
  mosque: moschea, moschee, mezquita, mezquitas, mesquita, τζαμί, τζαμιά, τέμενος
  tower: torre, torri, torrione, torrazzo, torretta, garitta, campanile, campanili, torres, torreón,
    torreta, torrecilla, campanario, campanar, atalaya, minareto, minarete, alminar, πύργος,
    πύργοι, καμπαναριό, κωδωνοστάσιο, μιναρές
  obelisk: obelisco, obelischi, obeliscos, guglia, οβελίσκος
  theatre: teatro, teatri, teatros, teatre, politeama, θέατρο, θέατρα
  castle: castello, castelli, castel, castelo, castellaccio, castelluccio, castelletto,
    castelvecchio, rocca, rocche, rocchetta, fortezza, fortezze, forte, fortino, fortilizio,
    cittadella, castillo, castillos, castell, castellet, castillico, alcázar, alcazaba, fortaleza,
    fuerte, fortín, ciudadela, κάστρο, κάστρα, φρούριο, φρούρια
  triumphal_arch: arco, archi, arcos, arc de triomf, αψίδα
  arch_bridge: ponte, ponti, puente, puentes, pont, γέφυρα, γέφυρες, γεφύρι, γεφύρια
  M1: muratura in pietrame, pietrame, mampostería ordinaria, αργολιθοδομή
  M2: adobe, terra cruda, tapial, ωμοπλινθοδομή
  not_a_building: piazza, piazze, piazzale, piazzetta, via, viale, statua, statue, busto, scultura,
    stemma, stemmi, lapide, targa, cippo, stele, croce, fontana, edicola, capitello, tomba, menhir,
    parco, giardino, giardini, villa comunale, campana, dipinto, bene mobile, beni mobili, plaza,
    plaça, calle, estatua, escultura, escudo, escudos, escut, emblema, blasón, cruz, creu, peiró,
    fuente, parque, jardín, yacimiento, cueva, cova, abrigo, abrigos, petroglifo, petroglifos,
    colección, bienes muebles, individual mueble, fondo de museo, zona paleontológica, πλατεία,
    οδός, άγαλμα, ανδριάντας, προτομή, οικόσημο, θυρεός, κρήνη, πάρκο, κήπος, σπήλαιο
  # These say how a thing is protected, not what it is, so the name is asked next.
  no_information: monumento, monumenti, monumentos, monument, bene, beni, bien, bienes, edificio,
    edifici, edificios, altro, otro, otros, zona arqueológica, conjunto histórico, sitio histórico,
    μνημείο, μνημεία, κτίριο, άλλο, other, attractions

# In English the last word before "of" decides: "Castle Street" is no castle.
english_types:
  church: church, churches, cathedral, cathedrals, minster, chapel, chapels, baptistery, oratory,
    synagogue
  palace: palace, palaces, mansion, town hall, city hall, manor house
  monastery: monastery, monasteries, convent, convents, abbey, abbeys, priory, friary, nunnery
  mosque: mosque, mosques
  tower: tower, towers, belfry, belltower, watchtower, minaret
  obelisk: obelisk, obelisks
  theatre: theatre, theatres, theater, theaters, opera house
  castle: castle, castles, fortress, fortresses, fort, citadel
  triumphal_arch: arch, arches
  arch_bridge: bridge, bridges
  M1: rubble, rubble stone, rubble masonry
  M3: simple stone
  M4: massive stone
  M7: confined masonry, reinforced masonry
  not_a_building: not a building,
    square, street, road, statue, bust, sculpture, coat, plaque, fountain, park,
    garden, gardens, cross, tomb, bell
  no_information: building, buildings

# Passed over at the start of a name.
fillers: ex, il, lo, la, l, i, le, el, los, las, the, ο, η, το, antico, antica, vecchio, vecchia,
  nuovo, nuova, reale, real, antiguo, antigua, antic, ιερός, ιερά, ιερό, ιεροί, ιερές, παλαιός,
  παλαιό, παλαιά, βυζαντινός, βυζαντινό, ενοριακός, καθεδρικός, μητροπολιτικός

answers:
  quality:
    good: excellent, very good, ottimo, ottima, ottimi, ottime, buono, buona, buoni, buone,
      excelente, muy bueno, muy buena, bueno, buena, buenos, buen, άριστη, πολύ καλή, καλή, καλό, καλά
    medium: fair, average, discreto, discreta, discreti, mediocre, mediocri, medio, media, medi,
      sufficiente, regular, aceptable, μέτρια, μέτριο
    bad: poor, cattivo, cattiva, cattivi, scadente, scadenti, malo, mala, malos, mal, deficiente,
      κακή, κακό, κακά
    very_bad: very poor, pessimo, pessima, pessimi, pésimo, pésima, muy malo, muy mala, ruinoso,
      πολύ κακή, κάκιστη
  regularity:
    regular: regolare, κανονική, κανονικό
    irregular: not regular, irregolare, non regolare, ακανόνιστη, μη κανονική, μη κανονικό
    symmetrical: symmetric, simmetrica, simmetrico, simétrica, simétrico, συμμετρική, συμμετρικό
  position:
    isolated: detached, isolato, isolata, aislado, aislada, exento, exenta, ελεύθερο, πανταχόθεν ελεύθερο
    included: middle, intermediate, interno, interna, intercluso, interclusa, incluso, intermedio,
      intermedia, entre medianeras, ενδιάμεσο, μεσαίο
    corner: angolo, d angolo, ad angolo, esquina, en esquina, γωνιακό, γωνία
    end: header, testata, di testata, estremità, d estremità, cabecera, extremo, ακραίο
  retrofit:
    effective: yes, true, efficace, efficaci, sì, eficaz, eficaces, ναι, αποτελεσματική
    none: no, false, nessuno, nessuna, assenti, ninguno, ninguna, όχι, καμία
    harmful: dannoso, dannosi, peggiorativo, peggiorativi, perjudicial, επιβλαβής
  morphology:
    flat: plain, pianura, piano, pianeggiante, llano, plano, επίπεδο, πεδιάδα
    slope: pendio, versante, in pendio, ladera, pendiente, πλαγιά
    ridge: crest, cliff, cresta, crinale, dirupo, cima, acantilado, κορυφή, ράχη, γκρεμός
  importance:
    limited: low, limitata, bassa, limitada, baja, χαμηλή
    average: medium, media, normale, μέση
    elevated: high, elevata, alta, elevada, υψηλή
  use:
    infrequent: unused, rare, saltuario, non utilizzato, ocasional, sin uso, σπάνια
    frequent: frequente, frecuente, συχνή
    very_frequent: molto frequente, muy frecuente, πολύ συχνή
  yes_or_no:
    "yes": y, true, x, sì, s, vero, verdadero, presente, ναι, αληθές
    "no": n, false, falso, assente, ausente, όχι, ψευδές
