package equalize

// localLeaves is the most fluents that a feature reads and still lies among.
const localLeaves = 3
