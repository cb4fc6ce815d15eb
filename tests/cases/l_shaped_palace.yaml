# An invented L-shaped palace of two storeys, with timber floors and a vaulted hall.
format: 1
name: L-shaped palace
rules: it-2011
site: {ag: 0.16, f0: 2.45, tc_star: 0.33, soil: B}
masonry:
  stone: {type: split_stone, knowledge: LC2}
lv2:                      # in place of the mechanism that the west wall would give by itself
  - {name: hall vault, kind: arch, masonry: stone, base: 2.4, span: 6.3, rise: 1.6, thickness: 0.25,
     fill: {cover: 0.1, weight: 12}}
  - name: west wall under the vault
    kind: overturning
    wall: west
    masonry: stone
    length: 7
    storeys:
      - {height: 4.4, thickness: 0.8, vault: hall vault, thrust_height: 2.4, tie: {diameter: 0.036, count: 2}}
      - {height: 3.8, thickness: 0.6, load: 10}
lv3:
  levels: [4.4, 8.2]
  walls:
    - name: street
      from: [0, 0]
      to: [18, 0]
      thickness: [0.7, 0.55]
      masonry: stone
      ties: {level: 1, tie: {diameter: 0.024}}
      openings:
        - {storey: 1, at: 1.6, width: 1.2, sill: 1, height: 1.6}
        - {storey: 1, at: 4.4, width: 1.2, sill: 1, height: 1.6}
        - {storey: 1, at: 8.4, width: 1.2, sill: 0, height: 2.6}
        - {storey: 1, at: 11.8, width: 1.2, sill: 1, height: 1.6}
        - {storey: 1, at: 15.2, width: 1.2, sill: 1, height: 1.6}
        - {storey: 2, at: 1.6, width: 1.2, sill: 1, height: 1.6}
        - {storey: 2, at: 4.4, width: 1.2, sill: 1, height: 1.6}
        - {storey: 2, at: 8.4, width: 1.2, sill: 1, height: 1.6}
        - {storey: 2, at: 11.8, width: 1.2, sill: 1, height: 1.6}
        - {storey: 2, at: 15.2, width: 1.2, sill: 1, height: 1.6}
    - name: east
      from: [18, 0]
      to: [18, 7]
      thickness: [0.7, 0.55]
      masonry: stone
      openings:
        - {storey: 1, at: 2.9, width: 1.2, sill: 1, height: 1.6}
        - {storey: 2, at: 2.9, width: 1.2, sill: 1, height: 1.6}
    - name: court
      from: [0, 7]
      to: [18, 7]
      thickness: [0.7, 0.55]
      masonry: stone
      ties: {level: 1, tie: {diameter: 0.024}}
      openings:
        - {storey: 1, at: 2.9, width: 1.2, sill: 0, height: 2.6}
        - {storey: 1, at: 9.4, width: 1.2, sill: 1, height: 1.6}
        - {storey: 1, at: 14.4, width: 1.2, sill: 1, height: 1.6}
        - {storey: 2, at: 2.9, width: 1.2, sill: 1, height: 1.6}
        - {storey: 2, at: 9.4, width: 1.2, sill: 1, height: 1.6}
        - {storey: 2, at: 14.4, width: 1.2, sill: 1, height: 1.6}
    - name: wing
      from: [7, 0]
      to: [7, 15]
      thickness: [0.7, 0.55]
      masonry: stone
      openings:
        - {storey: 1, at: 2.9, width: 1.2, sill: 0, height: 2.6}
        - {storey: 1, at: 8.6, width: 1.2, sill: 1, height: 1.6}
        - {storey: 1, at: 12, width: 1.2, sill: 1, height: 1.6}
        - {storey: 2, at: 2.9, width: 1.2, sill: 1, height: 1.6}
        - {storey: 2, at: 8.6, width: 1.2, sill: 1, height: 1.6}
        - {storey: 2, at: 12, width: 1.2, sill: 1, height: 1.6}
    - name: garden
      from: [0, 15]
      to: [7, 15]
      thickness: [0.7, 0.55]
      masonry: stone
      openings:
        - {storey: 1, at: 2.9, width: 1.2, sill: 1, height: 1.6}
        - {storey: 2, at: 2.9, width: 1.2, sill: 1, height: 1.6}
    - name: west
      from: [0, 0]
      to: [0, 15]
      thickness: [0.8, 0.6]
      masonry: stone
      openings:
        - {storey: 1, at: 2.9, width: 1.2, sill: 1, height: 1.6}
        - {storey: 1, at: 8.6, width: 1.2, sill: 1, height: 1.6}
        - {storey: 1, at: 12, width: 1.2, sill: 1, height: 1.6}
        - {storey: 2, at: 2.9, width: 1.2, sill: 1, height: 1.6}
        - {storey: 2, at: 8.6, width: 1.2, sill: 1, height: 1.6}
        - {storey: 2, at: 12, width: 1.2, sill: 1, height: 1.6}
  floors:
    - {level: 1, outline: [[0, 0], [7, 0], [7, 7], [0, 7]], load: 8, span: x, kind: vault}
    - {level: 1, outline: [[7, 0], [18, 0], [18, 7], [7, 7]], load: 3, span: y, kind: timber}
    - {level: 1, outline: [[0, 7], [7, 7], [7, 15], [0, 15]], load: 3, span: x, kind: timber}
    - {level: 2, outline: [[0, 0], [18, 0], [18, 7], [0, 7]], load: 1.6, span: y, kind: timber}
    - {level: 2, outline: [[0, 7], [7, 7], [7, 15], [0, 15]], load: 1.6, span: x, kind: timber}
designs:
  - name: ties and planks
    interventions:
      - {kind: ties, walls: [street, east, court, wing, garden, west], target: 0.8}
      - {kind: stiffen_floors}
