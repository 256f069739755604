<script setup lang="ts">
import 'upload-progress';
import 'upload-progress/vue';
import { ref } from 'vue';

const ids = ref<string[]>([]);
const last = ref('');
</script>

<template>
  <upload-progress
    v-model="ids"
    endpoint="/upload"
    value-from="id"
    max-files="5"
    multiple
    sortable
    @upload-success="last = $event.detail.upload.name"
  />
  <output v-if="ids.length">Uploaded {{ last }}. The ids are {{ ids.join(', ') }}.</output>
</template>
