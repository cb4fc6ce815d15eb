# Local mechanisms at LV2.
# Units: m, s, kN, MPa, kN/m3, kN/m2, degrees, years, g. Replace these invented figures with yours.
# For help in your editor, run "tierod new schema" in this folder.
# yaml-language-server: $schema=building.schema.json
format: 2
name: My facade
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
structure: {height: 10, storeys: 2}   # the building that carries the parts above the ground
lv2:
  # Other kinds: outer_leaf, corner, vertical_bending, horizontal_bending, apse, belfry, parapet,
  # pinnacle, statue, spandrel_wall, and chain for blocks and hinges of your own.
  - name: facade
    kind: overturning
    masonry: stone
    length: 8
    storeys:              # load, thrust and tie act at the storey's top
      - {height: 4, thickness: 0.8, load: 60, openings: [{width: 1.6, height: 2.8}]}
      - {height: 3.8, thickness: 0.6, load: 30, thrust: 4}
  - {name: gable, kind: gable, masonry: stone, base: 7.8, length: 8, height: 2.2, thickness: 0.6}
  - name: porch
    kind: arch
    masonry: stone
    span: 3
    rise: 1.5
    thickness: 0.4
    piers: {height: 2.5, width: 1}
designs:                  # each is assessed beside the building as it stands
  - name: tied
    interventions:
      - {kind: ties, walls: [facade, gable], target: 1}
