"""The logic of qbftui: formulas, their files, the engines and the strategies that they derive."""
