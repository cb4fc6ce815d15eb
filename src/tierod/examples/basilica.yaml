# An invented three-aisled church with an apse, as a solid model. Needs the extra "solid".
#   tierod assess basilica.yaml -o basilica.html -o basilica.vtu
format: 2
name: Basilica of the example
site:
  ag: 0.08
  soil: B
  code: ec8-type1
  near_fault: {magnitude: 5.5}
masonry:
  stone: {type: split_stone, knowledge: LC2, corrections: [good_mortar, cross_bond]}
  ashlar: {type: ashlar, knowledge: LC2}
frequencies:                  # invented, in Hz; `tierod vibration` finds real ones
  - {frequency: 3.4, mode: 1}
solid:
  mesh: basilica.inp
  masonry: stone
  regions: {piers: ashlar, arches: ashlar}
  mass_share: 0.8
  loads:                      # the timber roofs, on the tops of the walls
    - {weight: 220, z: 10.85, y: [-3.5, 3.5], x: [0.7, 21]}
    - {weight: 70, z: 6.3, y: [7, 7.7]}
    - {weight: 70, z: 6.3, y: [-7.7, -7]}
  cuts:
    - {name: Nave pier, from: [10.5, 3.15], to: [11.2, 3.15], thickness: 0.7, z: 0, height: 3.5}
    - {name: Facade pier, from: [0.35, 1.4], to: [0.35, 4.9], thickness: 0.7, z: 0, height: 3.2}
    - {name: South wall, from: [9.8, -7.35], to: [11.9, -7.35], thickness: 0.7, z: 2.8, height: 2.1}
    - {name: Clerestory, from: [9.8, 3.15], to: [11.9, 3.15], thickness: 0.7, z: 8.05, height: 1.4}
    - {name: East wall, from: [21.35, 2.8], to: [21.35, 7.7], thickness: 0.7, z: 0, height: 6.3}
designs:
  - name: Grouting
    interventions:
      - {kind: grouting}
