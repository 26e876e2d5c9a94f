Route #1: 2
Route #2:
Route #3:
Route #4: 3 4
Cost: 157.82
