# A whole building. This one description gives its static checks, LV1, LV2 and LV3.
# Units: m, s, kN, MPa, kN/m3, kN/m2, degrees, years, g. Replace these invented figures with yours.
# For help in your editor, run "tierod new schema" in this folder.
# yaml-language-server: $schema=building.schema.json
format: 2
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
levels: [3.5, 6.7]      # the height of each floor above the ground, and last that of the eaves
walls:                  # by their centre lines; an opening's "at" runs to its near side
  - name: front
    from: [0, 0]
    to: [9, 0]
    thickness: [0.6, 0.5]   # one, or one a storey
    masonry: stone
    openings:
      - {storey: 1, at: 1.5, width: 1.2, sill: 0, height: 2.4, rise: 0.3}   # with an arched head
      - {storey: 1, at: 5.8, width: 1.2, sill: 0.9, height: 1.5}
      - {storey: 2, at: 1.5, width: 1.2, sill: 0.9, height: 1.5}
      - {storey: 2, at: 5.8, width: 1.2, sill: 0.9, height: 1.5}
  - {name: back, from: [0, 6], to: [9, 6], thickness: 0.5, masonry: stone}
  - name: left
    from: [0, 0]
    to: [0, 6]
    thickness: 0.5
    masonry: stone
    top: [[0, 6.7], [3, 7.8], [6, 6.7]]     # a gable: distances along the wall, each with its z
    ties: [{level: 1, tie: {diameter: 0.02, plate: 0.4}}]   # along this wall, to hold its ends
  - name: right
    from: [9, 0]
    to: [9, 6]
    thickness: 0.5
    masonry: stone
    top: [[0, 6.7], [3, 7.8], [6, 6.7]]
floors:                 # kind: rigid, timber, double_planks or steel_and_tile
  - level: 1
    outline: [[0, 0], [9, 0], [9, 6], [0, 6]]
    span: y             # the way the joists run
    kind: timber
    g1: 0.8             # the structure
    g2: 1.6             # finishes and partitions
    q: 2                # the imposed load
    category: A
roofs:                  # structure: trusses, purlins, rafters (which thrust) or propped_rafters
  - name: roof
    outline: [[0, 0], [9, 0], [9, 6], [0, 6]]
    eaves: 6.7
    ridge: {from: [0, 3], to: [9, 3], z: 7.8}
    structure: trusses
    g1: 0.5
    g2: 1.0
    snow: 0.8
# It may also hold vaults, columns, beams, stairs, loads, ground, neighbours and designs.
