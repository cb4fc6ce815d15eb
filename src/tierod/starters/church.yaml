# A church at LV1.
# Units: m, s, kN, MPa, kN/m3, kN/m2, degrees, years, g. Replace these invented figures with yours.
# For help in your editor, run "tierod new schema" in this folder.
# yaml-language-server: $schema=building.schema.json
format: 2
name: My church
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
# usability: {form: A-DC, outcome: B, date: 2016-11-04}
lv1:
  church:
    # Keep only the mechanisms that can occur. A number is the score, from 0 to 3. A list holds the
    # judgement, from 1 to 3, of each indicator or device found. Add "damage: 0 to 5" after an
    # earthquake, and "weight: 0.5 to 1" for a minor part.
    mechanisms:
      # 1. Indicators: thrusts; large openings near corners.
      #    Devices: lengthwise ties; buttresses; bond to the side walls.
      facade_overturning: {vulnerability: [2], devices: []}
      # 2. Indicators: large openings; heavy gable; rigid ring beam or heavy roof.
      #    Devices: anchors to the roof; roof bracing; light ring beam.
      facade_top: {vulnerability: [2, 1], devices: [1]}
      # 3. Indicators: large or many openings; slenderness.
      #    Devices: tie; side restraint.
      facade_in_plane: {vulnerability: 1, devices: 0}
      # 4. Indicators: thrusting arches or vaults.
      #    Devices: ties; stout columns.
      # porch: {vulnerability: 0, devices: 0}
      # 5. Indicators: vaults and arches; slender walls.
      #    Devices: buttresses; adjoining bodies; cross ties.
      hall_crosswise: {vulnerability: 2, devices: 1}
      # 6. Indicators: large openings; rigid ring beam or heavy roof.
      #    Devices: good masonry; good lintels; light ring beam.
      side_walls_shear: {vulnerability: 1, devices: 1}
      # 7. Indicators: heavy vaults; heavy roof.
      #    Devices: ties; facade buttresses.
      # colonnade: {vulnerability: 0, devices: 0}
      # 8. Indicators: point loads; thin wide vaults; large lunettes.
      #    Devices: ties; spandrel walls or fill.
      # nave_vaults: {vulnerability: 0, devices: 0}
      # 9. Indicators: point loads; thin wide vaults; large lunettes.
      #    Devices: ties; spandrel walls or fill.
      # aisle_vaults: {vulnerability: 0, devices: 0}
      # 10. Indicators: large openings; heavy gable; rigid ring beam or heavy roof.
      #     Devices: lengthwise ties; buttresses; bond to the side walls.
      # transept_overturning: {vulnerability: 0, devices: 0}
      # 11. Indicators: large openings; rigid ring beam or heavy roof.
      #     Devices: good masonry; good lintels; light ring beam.
      # transept_shear: {vulnerability: 0, devices: 0}
      # 12. Indicators: point loads; thin wide vaults; large lunettes.
      #     Devices: ties; spandrel walls or fill.
      # transept_vaults: {vulnerability: 0, devices: 0}
      # 13. Indicators: heavy roof; dome above.
      #     Devices: stiff side walls; tie; good voussoirs.
      # triumphal_arches: {vulnerability: 0, devices: 0}
      # 14. Indicators: large openings; point loads.
      #     Devices: hooping; buttresses; dome straight on the arches.
      # dome: {vulnerability: 0, devices: 0}
      # 15. Indicators: slim piers.
      #     Devices: ties or hoop; pilasters; small size.
      # lantern: {vulnerability: 0, devices: 0}
      # 16. Indicators: openings; thrusting vaults or roof.
      #     Devices: hoop or ties; buttresses; braced roof or good bond.
      apse_overturning: {vulnerability: 2, devices: 0}
      # 17. Indicators: large openings; rigid ring beam or heavy roof.
      #     Devices: good masonry; good lintels; light ring beam.
      # apse_shear: {vulnerability: 0, devices: 0}
      # 18. Indicators: point loads; thin wide vaults; large lunettes.
      #     Devices: ties; spandrel walls or fill.
      # apse_vaults: {vulnerability: 0, devices: 0}
      # 19. Indicators: thrust; rigid ring beam or heavy roof.
      #     Devices: light ring beam; anchors; bracing; good joints.
      hall_roof: {vulnerability: 1, devices: 1}
      # 20. Indicators: thrust; rigid ring beam or heavy roof.
      #     Devices: light ring beam; anchors; bracing; good joints.
      # transept_roof: {vulnerability: 0, devices: 0}
      # 21. Indicators: thrust; rigid ring beam or heavy roof.
      #     Devices: light ring beam; anchors; bracing; good joints.
      # apse_roof: {vulnerability: 0, devices: 0}
      # 22. Indicators: openings; thrusting vaults or roof.
      #     Devices: hoop or ties; buttresses; braced roof or good bond.
      # chapel_overturning: {vulnerability: 0, devices: 0}
      # 23. Indicators: large openings; rigid ring beam or heavy roof.
      #     Devices: good masonry; good lintels; light ring beam.
      # chapel_shear: {vulnerability: 0, devices: 0}
      # 24. Indicators: point loads; thin wide vaults; large lunettes.
      #     Devices: ties; spandrel walls or fill.
      # chapel_vaults: {vulnerability: 0, devices: 0}
      # 25. Indicators: stiffness contrast; concentrated forces.
      #     Devices: bond; linking ties.
      # irregularities: {vulnerability: 0, devices: 0}
      # 26. Indicators: slenderness; poor bearing; off centre.
      #     Devices: pins; small size; monolithic.
      # projections: {vulnerability: 0, devices: 0}
      # 27. Indicators: large openings; uneven restraint or support.
      #     Devices: good masonry; ties; free of the church or well joined to it.
      # bell_tower: {vulnerability: 0, devices: 0}
      # 28. Indicators: heavy or thrusting roof.
      #     Devices: squat piers; ties or hoops.
      # belfry: {vulnerability: 0, devices: 0}
