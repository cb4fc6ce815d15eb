# An invented parish church whose walls are not bonded at the corners. Nothing here names a
# mechanism: `blocks` finds how it would fall, as it stands and again once it is tied.
format: 2
name: Parish church
site: {ag: 0.2, f0: 2.4, tc_star: 0.33, soil: B}
masonry:
  stone: {type: split_stone, knowledge: LC2}
levels: [7]
walls:
  - name: facade
    from: [0, 0]
    to: [0, 6.5]
    thickness: 0.7
    masonry: stone
    top: [[0, 7], [3.25, 8.6], [6.5, 7]]
    openings: [{storey: 1, at: 2.45, width: 1.6, height: 3.2, rise: 0.8}]
  - {name: rear, from: [11, 0], to: [11, 6.5], thickness: 0.7, masonry: stone, top: [[0, 7], [3.25, 8.6], [6.5, 7]]}
  - name: south
    from: [0, 0]
    to: [11, 0]
    thickness: 0.8
    masonry: stone
    openings: [{storey: 1, at: 5, width: 1, sill: 3.5, height: 1.8}]
  - {name: north, from: [0, 6.5], to: [11, 6.5], thickness: 0.8, masonry: stone}
roofs:
  - {name: roof, outline: [[0, 0], [11, 0], [11, 6.5], [0, 6.5]], eaves: 7, structure: trusses,
     ridge: {from: [0, 3.25], to: [11, 3.25], z: 8.6}, g1: 0.5, g2: 0.9, snow: 1}
blocks: {course: 1.4, mechanisms: 3}
designs:
  - name: Ties
    interventions:
      - {kind: ties, along: [facade, rear, south, north], tie: {diameter: 0.02, plate: 0.5}}
