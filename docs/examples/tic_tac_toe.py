import qbftui

CELLS = [column + row for column in "abc" for row in "123"]
LINES = ["a1 a2 a3", "b1 b2 b3", "c1 c2 c3", "a1 b1 c1", "a2 b2 c2", "a3 b3 c3", "a1 b2 c3", "a3 b2 c1"]


def tic_tac_toe(crosses=(), noughts=(), depth=7):
    model = qbftui.Model()
    x = {cell: cell in crosses for cell in CELLS}
    o = {cell: cell in noughts for cell in CELLS}
    won = False

    def has_line(marks):
        return model.any(model.all(marks[cell] for cell in line.split()) for line in LINES)

    def is_free(move):
        return ~model.any((move == cell) & (x[cell] | o[cell]) for cell in CELLS)

    for ply in range(1, depth + 1):
        if ply % 2:
            move = model.exists(f"x{ply}", CELLS)
            model.rule(f"X takes a free cell at {ply}", won | is_free(move))
            x = {cell: x[cell] | (move == cell) for cell in CELLS}
            won = model.let(f"won{ply}", has_line(x))
        else:
            move = model.forall(f"o{ply}", CELLS)
            model.assume(f"O takes a free cell at {ply}", is_free(move))
            o = {cell: o[cell] | (move == cell) for cell in CELLS}
            model.rule(f"O has no line at {ply}", won | ~has_line(o))
    model.rule("X has a line", won)
    return model.formula()
