from django.urls import path

from ospfweb.pages.networks.views import corrections, editor, imports, maps, missing_costs, names, overview

urlpatterns = [
    path("networks/<id:pk>/revisions/<id:number>/live/", overview.make_live, name="make-live"),
    path("networks/", overview.network_list, name="networks"),
    path("networks/import/", imports.import_page, name="import"),
    path("networks/<id:pk>/import/", imports.import_page, name="import-again"),
    path("networks/<id:pk>/names/", names.names_page, name="names"),
    path("networks/<id:pk>/fill-costs/", missing_costs.fill_costs, name="fill-costs"),
    path("networks/<id:pk>/prefixes/", corrections.change_prefixes, name="change-prefixes"),
    path("networks/<id:pk>/areas/", corrections.correct_area, name="correct-area"),
    path("networks/<id:pk>/join/", corrections.join_areas, name="join-areas"),
    path("networks/new/", editor.network_editor, name="new-network"),
    path("networks/new/save/", editor.save_network, name="create-network"),
    path("networks/<id:pk>/edit/", editor.network_editor, name="edit-network"),
    path("networks/<id:pk>/edit/save/", editor.save_network, name="save-network"),
    path("networks/<id:pk>/revisions/", overview.network_timeline, name="network-revisions"),
    path("networks/<id:pk>/diff/", overview.network_diff_page, name="network-diff"),
    path("networks/<id:pk>/positions/", maps.save_positions, name="positions"),
    path("maps/<id:pk>.json", maps.network_map, name="map"),
]
