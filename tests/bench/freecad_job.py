"""Run by FreeCAD 0.20, not by us: an outside profile of disc.dxf, at its finest accuracy."""

from pathlib import Path as File

import FreeCAD
import Import
import Part
import Path
from PathScripts import PathJob, PathProfile
from PathScripts.post import linuxcnc_post

THICKNESS, STEPDOWN, CUTTER, ACCURACY = 8, 2, 8, 0.001


def solid_from(drawing):
    sheet = FreeCAD.newDocument("sheet")
    Import.readDXF(str(File(drawing).resolve()), sheet.Name)
    outline = Part.Wire(Part.__sortEdges__([edge for one in sheet.Objects for edge in one.Shape.Edges]))
    FreeCAD.closeDocument(sheet.Name)
    return Part.Face(outline).extrude(FreeCAD.Vector(0, 0, -THICKNESS))


shape = solid_from("disc.dxf")
document = FreeCAD.newDocument("job")
model = document.addObject("Part::Feature", "Satellite")
model.Shape = shape
document.recompute()

Path.Area.setDefaultParams(Accuracy=ACCURACY)
job = PathJob.Create("Job", [model])
job.GeometryTolerance = ACCURACY
controller = job.Tools.Group[0]
controller.Tool.Diameter = CUTTER
controller.SpindleSpeed = 3800
controller.HorizFeed = controller.VertFeed = "600 mm/min"
document.recompute()

operation = PathProfile.Create("Outline", parentJob=job)
operation.Side = "Outside"
operation.UseComp = True
for name, height in (("StartDepth", 0), ("FinalDepth", -THICKNESS), ("StepDown", STEPDOWN)):
    operation.setExpression(name, None)
    setattr(operation, name, height)
document.recompute()
linuxcnc_post.export([controller, operation], "freecad.nc", "--no-show-editor")
