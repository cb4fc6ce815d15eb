# An invented island church, taken through LV1 and LV2 to ties and grouting, in the manner of
# Spyrakos's church on Lemnos. Its own words are Italian: tierod assess chiesa.yaml --lang it
format: 2
name: Chiesa sull'isola
rules: it-2011
site: {zone: Z2, soil: B, importance_factor: 1.2, near_fault: {magnitude: 6.5}}
confidence_factor: {geometry: with_cracks, construction: extensive, materials: limited, ground: limited}
masonry:
  pietrame: {type: rubble, knowledge: LC2}
structure: {height: 9.5, storeys: 1}
usability: {form: A-DC, outcome: B}
report:
  history: >
    Basilica a tre navate in pietrame, con copertura lignea e abside semicircolare.
    L'edificio e le sue misure sono inventati.
  seismic_action: Il fattore di importanza 1,2 tiene conto dell'affollamento nei giorni di festa.
  diagnosis: >
    Le lesioni verticali ai cantonali indicano il distacco della facciata.
    La muratura ha molti vuoti comunicanti, ed è quindi iniettabile.
  model: Mancano impalcati rigidi, per cui ogni macroelemento è verificato da solo.
  judgement: >
    Le catene danno quasi tutto il beneficio con il minimo sacrificio della materia antica.
    Le iniezioni si giustificano soltanto dove la muratura deve reggere i capichiave.
lv1:
  church:
    mechanisms:
      facade_overturning: {vulnerability: [2, 2], devices: [], damage: 3}
      facade_top: {vulnerability: [2], devices: [], damage: 2}
      facade_in_plane: {vulnerability: [1], devices: [], damage: 1}
      hall_crosswise: {vulnerability: [2], devices: [1], damage: 2}
      side_walls_shear: {vulnerability: [1], devices: [1], damage: 1}
      triumphal_arches: {vulnerability: [1], devices: [2], damage: 1}
      apse_overturning: {vulnerability: [2], devices: [], damage: 2}
      hall_roof: {vulnerability: [1], devices: [1], damage: 0}
lv2:
  - name: facciata
    kind: overturning
    masonry: pietrame
    length: 11
    storeys: [{height: 7, thickness: 0.95, load: 170, openings: [{width: 1.8, height: 3}]}]
  - {name: timpano, kind: gable, masonry: pietrame, base: 7, length: 11, height: 2.5, thickness: 0.7, load: 8}
  - name: parete nord
    kind: overturning
    masonry: pietrame
    length: 16
    storeys: [{height: 5.5, thickness: 0.85, load: 90, load_arm: 0.6, thrust: 10}]
  - {name: abside, kind: apse, masonry: pietrame, radius: 2.6, height: 5.5, thickness: 0.7, load: 25, thrust: 6}
  - name: arco trionfale
    kind: arch
    masonry: pietrame
    span: 4
    thickness: 0.6
    depth: 0.8
    piers: {height: 3.5, width: 2.2}
designs:
  - name: Catene
    interventions:
      - {kind: ties, walls: [facciata, timpano, parete nord], target: 0.8}
      - {kind: church_devices, mechanisms: {1: 3, 2: 3, 5: 3}}
  - name: Catene e iniezioni
    interventions:
      - {kind: grouting, walls: [facciata, timpano, parete nord]}
      - {kind: ties, walls: [facciata, timpano, parete nord], target: 1}
      - {kind: hoops, walls: abside, tie: {diameter: 0.012}}
      - {kind: church_devices, mechanisms: {1: 3, 2: 3, 3: 2, 5: 3, 6: 2, 16: 3, 19: 2}}
