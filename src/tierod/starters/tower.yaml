# A tower at LV1.
# Units: m, s, kN, MPa, kN/m3, kN/m2, degrees, years, g. Replace these invented figures with yours.
# For help in your editor, run "tierod new schema" in this folder.
# yaml-language-server: $schema=building.schema.json
format: 2
name: My tower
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
  tower:
    masonry: stone
    regular: true         # free-standing, with no sudden change of stiffness; this sets q
    # period: 0.9         # cracked; computed from the sectors when left out
    # measured_period: {x: 0.55, y: 0.58}
    # restraint: {x: 8}   # the height up to which other buildings hold it
    sectors:              # from the ground up; x and y are the outer sides, or give a diameter
      - {height: 8, x: 6, y: 6, thickness: 1.3, openings: [{face: west, width: 1.2, height: 2.4}]}
      - {height: 8, x: 6, y: 6, thickness: 1.1}
      - {height: 6, x: 5.8, y: 5.8, thickness: 0.9}
      - {height: 5, x: 5.6, y: 5.6, thickness: 0.7, openings: [{face: all, width: 2, height: 3}]}
    masses:
      - {name: bells, z: 24, weight: 25}
      - {name: roof, z: 27, weight: 60}
