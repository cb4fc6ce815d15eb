# A palace at LV1. To draw its walls once for every level, start from "tierod new frame".
# Units: m, s, kN, MPa, kN/m3, kN/m2, degrees, years, g. Replace these invented figures with yours.
# For help in your editor, run "tierod new schema" in this folder.
# yaml-language-server: $schema=building.schema.json
format: 2
name: My palace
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
lv1:
  palace:
    masonry: stone
    regular: false        # in elevation; this sets q
    collapse: storey      # or uniform
    failure: shear        # or flexure
    spandrels: strong     # or weak
    storeys:              # from the ground up; weight is the seismic weight at the storey's top
      - height: 4.2
        weight: 2800
        centre: [7, 5]    # of mass
        piers:            # direction is x, y or an angle; x and y place the pier's middle
          - {direction: x, length: 5, thickness: 0.7, x: 2.5, y: 0}
          - {direction: x, length: 6, thickness: 0.7, x: 11, y: 0}
          - {direction: x, length: 12, thickness: 0.7, x: 7, y: 10}
          - {direction: y, length: 8, thickness: 0.7, x: 0, y: 5}
          - {direction: y, length: 7, thickness: 0.7, x: 14, y: 5}
      - height: 3.8       # a storey may give only the totals of each direction
        weight: 1900
        x: {area: 11.5, mu: 0.9, beta: 1.1}
        y: {area: 8, mu: 0.9, beta: 1.1}
