# A building at LV3. Its walls also give the LV1 palace, and the overturning of each outer wall.
# Units: m, s, kN, MPa, kN/m3, kN/m2, degrees, years, g. Replace these invented figures with yours.
# For help in your editor, run "tierod new schema" in this folder.
# yaml-language-server: $schema=building.schema.json
format: 1
name: My house
rules: it-2011        # or it-2006, with importance and use in place of the next two lines
nominal_life: 50
use_class: II
site: {ag: 0.2, f0: 2.4, tc_star: 0.33, soil: B}
# On Italy's national grid: {lon: 13.40, lat: 42.35, soil: B, topography: T1}
confidence_factor:    # or a number, such as 1.35
  geometry: complete      # or with_cracks
  construction: limited   # extensive, exhaustive
  materials: deduced      # limited, extensive
  ground: unknown         # limited, extensive
masonry:
  # Types: rubble, rough_hewn, split_stone, soft_stone_irregular, soft_stone_regular, ashlar,
  # solid_brick, perforated_brick. Or measured: {fm: 2.6, tau0: 0.05, e: 1500, g: 500, weight: 18}
  stone: {type: split_stone, knowledge: LC1}
lv3:
  levels: [3.5, 6.7]      # the height of each floor above the ground
  walls:                  # by their centre lines; an opening's "at" runs to its near side
    - name: front
      from: [0, 0]
      to: [9, 0]
      thickness: [0.6, 0.5]   # one, or one a storey
      masonry: stone
      openings:
        - {storey: 1, at: 1.5, width: 1.2, sill: 0, height: 2.4}
        - {storey: 1, at: 5.8, width: 1.2, sill: 0.9, height: 1.5}
        - {storey: 2, at: 1.5, width: 1.2, sill: 0.9, height: 1.5}
        - {storey: 2, at: 5.8, width: 1.2, sill: 0.9, height: 1.5}
    - {name: back, from: [0, 6], to: [9, 6], thickness: 0.5, masonry: stone}
    - name: left
      from: [0, 0]
      to: [0, 6]
      thickness: 0.5
      masonry: stone
      ties: [{level: 2, tie: {diameter: 0.02}}]   # along this wall; they hold those at its ends
    - {name: right, from: [9, 0], to: [9, 6], thickness: 0.5, masonry: stone}
  floors:                 # kind: rigid, timber, double_planks, steel_and_tile or vault
    - {level: 1, outline: [[0, 0], [9, 0], [9, 6], [0, 6]], load: 3, span: y, kind: timber}
    - {level: 2, outline: [[0, 0], [9, 0], [9, 6], [0, 6]], load: 1.5, span: y, kind: timber}
