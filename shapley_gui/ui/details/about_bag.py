"""What Details says about a bag of the tree decomposition."""

from shapley_gui.decomposition.nice import NodeKind
from shapley_gui.drawing.tree_picture import TreePicture
from shapley_gui.study.study import Study
from shapley_gui.ui.common import formatting
from shapley_gui.ui.common.rich_text import heading, links, muted, remark

_STEP_MEANINGS = {
    NodeKind.LEAF: "The count starts here, with one person who is chosen or not.",
    NodeKind.INTRODUCE: "This person joins the bag; every coalition goes on with or without them.",
    NodeKind.FORGET: "All ties of this person are counted, so they leave the bag.",
    NodeKind.JOIN: "Two branches with the same bag meet, and their counts are multiplied.",
}


def about_node(study: Study, picture: TreePicture, node: int) -> str:
    text = heading(formatting.node_name(picture, node, study.network.labels))
    new, shared = picture.members(node)
    if picture.nice is not None:
        text += f"<p>{links(study, new + shared)}</p>"
        text += f"<p>{_STEP_MEANINGS[picture.nice.nodes[node].kind]}</p>"
    else:
        text += f"<p>{links(study, new)}</p>"
        if shared:
            bottleneck = muted("Shared with its parent, and so the only way into this branch:")
            text += f"<p>{bottleneck} {links(study, shared)}</p>"
    sizes = [f"{len(part):,}" for part in picture.separated_by(node)]
    if len(sizes) > 1:
        text += (
            f"<p>Without this bag the rest falls into {len(sizes):,} parts, tinted in the network. "
            f"Their sizes: {formatting.name_list(sizes, 8)}.</p>"
        )
    elif sizes:
        text += "<p>Without this bag the rest stays in one piece.</p>"
    return text + remark(
        "The table counts the coalitions in this branch. A letter marks a member who is in them, "
        "and those with the same letter are connected."
    )
