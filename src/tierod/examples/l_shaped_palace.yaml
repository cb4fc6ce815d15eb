# An invented L-shaped palace of two storeys, with timber floors, a tied vault and hipped roofs.
format: 2
name: L-shaped palace
rules: it-2011
site: {ag: 0.16, f0: 2.45, tc_star: 0.33, soil: B}
masonry:
  stone: {type: split_stone, knowledge: LC2}
levels: [4.4, 8.2]
walls:
  - name: street
    from: [0, 0]
    to: [18, 0]
    thickness: [0.7, 0.55]
    masonry: stone
    ties: {level: 1, tie: {diameter: 0.024, plate: 0.4}}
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
    ties: {level: 1, tie: {diameter: 0.024, plate: 0.4}}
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
vaults:
  - {name: hall vault, level: 1, kind: barrel, outline: [[0, 0], [7, 0], [7, 7], [0, 7]], span: x,
     springing: 2.4, rise: 1.6, thickness: 0.25, masonry: stone, fill: 12, g2: 0.8, q: 2,
     tie: {diameter: 0.03, count: 3, plate: 0.5}}
floors:
  - {level: 1, outline: [[7, 0], [18, 0], [18, 7], [7, 7]], span: y, kind: timber, g1: 0.8, g2: 1.6, q: 2}
  - {level: 1, outline: [[0, 7], [7, 7], [7, 15], [0, 15]], span: x, kind: timber, g1: 0.8, g2: 1.6, q: 2}
  - {level: 2, outline: [[0, 0], [18, 0], [18, 7], [0, 7]], span: y, kind: timber, g1: 0.4}
  - {level: 2, outline: [[0, 7], [7, 7], [7, 15], [0, 15]], span: x, kind: timber, g1: 0.4}
roofs:
  - {name: street roof, outline: [[0, 0], [18, 0], [18, 7], [0, 7]], eaves: 8.2, structure: trusses,
     ridge: {from: [3.5, 3.5], to: [14.5, 3.5], z: 9.5}, g1: 0.4, g2: 0.8, snow: 0.8}
  - {name: wing roof, outline: [[0, 7], [7, 7], [7, 15], [0, 15]], eaves: 8.2, structure: trusses,
     ridge: {from: [3.5, 10.5], to: [3.5, 11.5], z: 9.5}, g1: 0.4, g2: 0.8, snow: 0.8}
designs:
  - name: ties and planks
    interventions:
      - {kind: ties, walls: [street, east, court, wing, garden, west], target: 0.8}
      - {kind: stiffen_floors}
