from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [("networks", "0009_counters_and_sources")]

    operations = [
        migrations.AddField(model_name="network", name="lacks", field=models.JSONField(default=dict)),
        migrations.AddField(model_name="network", name="areas_behind", field=models.JSONField(default=dict)),
    ]
