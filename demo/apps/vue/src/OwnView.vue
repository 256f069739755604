<script setup lang="ts">
import { formatPercent } from 'upload-progress/core';
import { useUploads } from 'upload-progress/vue';

const { uploads, dragging, queue, dropRef } = useUploads({ endpoint: '/upload', multiple: true });
</script>

<template>
  <section :ref="dropRef" :class="{ dragging }">
    <p v-for="row in uploads" :key="row.id">
      {{ row.name }} <progress max="100" :value="row.progress.percent ?? 0" />
      {{ row.error?.message ?? formatPercent(row.progress.percent) }}
    </p>
    <button @click="queue.showPicker()">Attach files</button>
  </section>
</template>
