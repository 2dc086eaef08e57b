# Shift scheduling: each variable counts the workers who start on that day and
# work four days out of five. Each row is one day's demand.
min mon + tue + wed + thu + fri
subject to
  mon + wed + thu + fri >= 3
  mon + tue + thu + fri >= 5
  mon + tue + wed + fri >= 9
  mon + tue + wed + thu >= 2
  tue + wed + thu + fri >= 7
  mon, tue, wed, thu, fri integer
